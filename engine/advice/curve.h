// Coverage against the number of rules: measured up to the rules that there are, and forecast beyond them.
#pragma once

#include "engine/advice/kills.h"

// Some rules, and the faults that they are measured on. Other rules in the sets are ignored.
typedef struct RulePool {
    const GArray *sets; // of KillSet; there must be a fault
    Cell rules;
    uint32_t universe; // above every rule's index
} RulePool;

typedef struct Census {
    uint32_t rules;
    uint32_t detecting; // rules that detect any fault
    uint64_t faults;
    uint64_t missed;
    uint64_t once; // faults that exactly one rule detects
    uint64_t twice;
} Census;

// A share of the faults, within a 95% band.
typedef struct CurvePoint {
    double ratio;
    double low;
    double high;
} CurvePoint;

// A forecast goes to this many times the rules that there are, and no further.
enum { CURVE_REACH = 3 };
// Without so many rules that detect something there is none: for a whole set, and for one column.
enum { CURVE_FEWEST = 10, CURVE_FEWEST_FOR_COLUMN = 5 };

Census curve_census(const RulePool *pool);
// The share at which the forecast levels off.
double curve_ceiling(const Census *census);

// Point k is for k of the n rules, from 0 to n: the exact mean over all choices, and the spread of random
// ones.
CurvePoint *curve_measured(Arena *arena, const RulePool *pool, uint64_t seed);
// Point m is for m more rules, from 0 to (CURVE_REACH - 1) n. It needs three rules, a missed fault, and a
// fault that just one rule detects.
CurvePoint *curve_forecast(Arena *arena, const RulePool *pool, uint64_t seed);
