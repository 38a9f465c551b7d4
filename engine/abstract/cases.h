// What the abstract tests come to for one route. A case is a test with values for its variables; its
// instances differ only in the inputs of their last step. Every port here takes one byte.
#pragma once

#include "engine/abstract/pattern.h"
#include "engine/suites/suite.h"

// An input that a case mentions. Both sets have a bit for each value.
typedef struct Dial {
    const Port *port;
    unsigned allowed; // by [given] and [when]
    unsigned holding; // those of them that meet [failing]'s conditions
} Dial;

// What a condition came to.
typedef struct Mention {
    const Condition *condition;
    Value elements;
} Mention;

typedef struct Case {
    const Pattern *pattern;
    const char *binding; // "i = 2", or ""
    const char *from;    // "OCCUPIED(2)"
    const char *to;
    Dial *dials;
    uint32_t dial_count;
    Mention *mentions;        // one for each condition
    uint8_t *first;           // the inputs of its first instance; NULL if it has none
    uint8_t *changes;         // for each output, one more than the value that [then] gives it, or 0
    const struct Case *prior; // the last of its preamble, or NULL
    uint32_t length;          // in steps, with the preamble; 0 if nothing reaches `from`
    uint8_t *outputs;         // after it
    bool exercised;           // for coverage
} Case;

typedef struct RouteCases {
    const char *name;
    Value route;
    const Suite *suite; // has the ports and the table, and no tests
    GPtrArray *cases;
    uint64_t steps; // of all instances, once they are counted
} RouteCases;

typedef struct Plot {
    const Script *script;
    const Roles *roles;
    const GPtrArray *patterns;
    const json_t *tables;
} Plot;

// The arena owns it. NULL after an error.
RouteCases *route_cases(Arena *arena, const Plot *plot, const json_t *table, Diagnostics *diagnostics);

static inline bool case_runs(const Case *item) {
    return item->first && item->length;
}

// Adds a test: the preamble, and a step with these inputs.
void case_add_test(const Case *item, const uint8_t *inputs, Suite *suite);
