// Reads each route's row of the control table through the project's `controller` mapping. A route's table is
// {"route", "path", "entry", "normal", "reverse", "signals", "conflicts", "point-sections"}: its name, lists
// of names, and an object from points to sections.
#pragma once

#include "engine/workspace.h"

// The arena owns it. Any thread may read tables through it.
typedef struct Mapping {
    const Workspace *workspace;
    const Dataset *dataset;
    const Formula *formulas[ROLE_COUNT]; // NULL where the project says nothing
} Mapping;

// Opens the project of the request. NULL after an error.
const Mapping *mapping_open(Arena *arena, const Request *request, Diagnostics *diagnostics);
// From each route's name to its table, for the caller to free. With `only`, the others are left out. NULL
// after an error.
json_t *mapping_tables(const Mapping *mapping, const Mutant *mutant, const char *only,
                       Diagnostics *diagnostics);
const json_t *tables_find(Arena *arena, const json_t *tables, const char *route, Diagnostics *diagnostics);

// The section that a point lies in: the one that the mapping gives, or else one of the point's own name.
const char *table_section_of(const json_t *table, const char *point);
