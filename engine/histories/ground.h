// Turns rules into propositions over the open cells of a history. Binders are unrolled along their plans, and
// the reference evaluator computes each part that reads no open cell.
#pragma once

#include "datasets/histories/history.h"
#include "engine/histories/terms.h"
#include "rules/rule.h"

typedef struct Gap {
    guint signal; // in the history
    uint32_t key;
    Symbol unknown;
} Gap;

// One rule at one instant: that it has no violation there.
typedef struct Demand {
    const Rule *rule;
    int64_t instant; // INT64_MAX for a rule that has none
    Z3_ast proposition;
} Demand;

typedef struct Grounding {
    Terms *terms;
    GArray *gaps;    // whose bounds have been asserted
    GArray *demands; // earliest first, without those that hold anyway
} Grounding;

// The arena owns it; NULL after an error.
const Grounding *ground_rules(Arena *arena, const Dataset *dataset, const GPtrArray *rules,
                              Diagnostics *diagnostics);
