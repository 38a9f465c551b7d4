// Takes a command through the routes of a project, with a few routes' cases in memory at a time, and keeps
// the figures that `instantiate` and `run` share.
#pragma once

#include "engine/abstract/coverage.h"

typedef struct Census {
    uint64_t routes; // with an instance
    uint64_t instances;
    uint64_t steps;
    uint64_t unreached; // bindings that have inputs and no preamble
} Census;

// The arena owns it.
typedef struct Tour {
    const Request *request;
    Plot plot;
    bool all;           // combinations
    const json_t *only; // the table of the route that was named, or NULL
    json_t *document;
    Census *census;    // for each test
    bool *reached;     // for each state, on any route
    json_t *unreached; // from a state's name to {"state", "routes", "example"}
    Coverage *coverage;
} Tour;

// NULL after an error. The request's operand is not looked at.
Tour *tour_open(Arena *arena, const Request *request, const char *path, const char *command,
                Diagnostics *diagnostics);

enum { ROUTES_AT_ONCE = 16 };

// Is given a list of RouteCases, and marks the cases that count as exercised. False after an error.
typedef bool RouteVisit(const GPtrArray *routes, void *data, Diagnostics *diagnostics);
// Visits each route, and then gives the document its "abstract" and "coverage". False after an error.
bool tour_routes(Tour *tour, RouteVisit *visit, void *data, Diagnostics *diagnostics);
// Whether a state is not reached, or there is no instance at all.
bool tour_falls_short(const Tour *tour);
