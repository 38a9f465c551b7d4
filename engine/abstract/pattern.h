// Abstract tests made ready for one data set: each section taken apart, and its formulas typed.
#pragma once

#include "engine/abstract/roles.h"
#include "engine/abstract/script.h"
#include "rules/plan.h"

// Ports of one kind. That of an element is named prefix, element, suffix; without either it is one port.
typedef struct PortKind {
    const char *name;
    const char *prefix;
    const char *suffix;
    bool output;
    const char *members[6];
} PortKind;

// `kind(elements) : {values}`
typedef struct Condition {
    Part part;
    Place place;
    const PortKind *kind;
    const Node *elements; // one or a set; NULL for a single port
    Type *element_type;
    unsigned values;     // a bit for each
    const Word *columns; // that `elements` depends on
} Condition;

typedef struct StateUse {
    uint32_t state;
    const Node *argument; // or NULL
} StateUse;

typedef struct Pattern {
    const AbstractTest *test;
    uint32_t index;
    Formula *formula; // its outermost variables are those of [for]
    Plan entities;
    StateUse from;
    StateUse to;
    GArray *conditions;
} Pattern;

// One for each test, in the arena. NULL after an error.
GPtrArray *patterns_new(Arena *arena, const Script *script, const Roles *roles, Diagnostics *diagnostics);
