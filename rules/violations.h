// The violations of one rule on one data set: bindings of its outermost universal variables. A rule without
// any has the empty binding or none. Where a guard is ill-defined before some variable has a value, every
// value of a named type or of pairs of those is a violation, and ANY_VALUE stands for those of any other
// type.
#pragma once

#include "rules/formula.h"

typedef struct Violations {
    Arena *arena;
    const Binder *outermost;
    GPtrArray *bindings; // arrays of Value, in the order in which they were added
    GHashTable *index;
    bool has_wildcards;
} Violations;

// Called with one value for each outermost variable. Returning false ends the search.
typedef bool ViolationVisit(const Value *binding, void *data);

Violations *violations_new(Arena *arena, const Binder *outermost);
void violations_add(Violations *violations, const Value *binding); // copies it, unless it is there
bool violations_cover(const Violations *violations, const Value *binding);

// Visits what a partial binding stands for: those of its ANY_VALUEs that have such types take every value.
bool violations_complete(const Binder *outermost, Value *binding, ViolationVisit *visit, void *data);
