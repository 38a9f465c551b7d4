// Says why one binding violates a rule on the unmutated data, by following the formula to its false part.
#pragma once

#include "rules/rule.h"

typedef struct Witness {
    const Type *type;
    Value value;
} Witness;

typedef struct Explanation {
    const char *report; // the rule's own words; NULL if it has none
    const char *reason;
    bool ill_defined;
    GArray *witnesses; // the values that the violation is about, the outermost first
} Explanation;

// The arena owns the result.
Explanation explain_violation(Arena *arena, const Rule *rule, const Value *binding);
