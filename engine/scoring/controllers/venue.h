// A subject on which any of our own suites can be set: a controller's source, its table, or a Mealy machine.
#pragma once

#include "engine/scoring/subject.h"
#include "engine/suites/origin.h"

typedef struct Docket {
    const Suite *const *suites;
    uint32_t count;
    bool by_suite; // a check is a whole suite, and every one is heard; otherwise there is one, of tests
    bool matrix;
} Docket;

static inline uint32_t docket_checks(const Docket *docket) {
    return docket->by_suite ? docket->count : (uint32_t)suite_tests(docket->suites[0]);
}

typedef struct Venue {
    const Subject *subject;
    void *own;
    // The jury borrows the suites, and the arena owns it. NULL after an error, as when a test fails on the
    // unmutated subject.
    const Jury *(*empanel)(Arena *arena, void *own, const Docket *docket, Diagnostics *diagnostics);
} Venue;

// The arena owns each; NULL after an error. The first is of the request's sources, or with --mutate table of
// the table that they read. The second is of the origin's Mealy machine.
const Venue *venue_of_controller(Arena *arena, const Request *request, const Origin *origin,
                                 Diagnostics *diagnostics);
const Venue *venue_of_machine(Arena *arena, const Origin *origin, Diagnostics *diagnostics);

// For their panels.
uint32_t venue_weigh(void *seat, const uint32_t *detecting, uint32_t count);
const char *venue_test_name(Arena *arena, const void *judge, uint32_t test);
