#include "engine/rating/statistics.h"

#include <math.h>

static const double Z_95 = 1.959963984540054;
static const double TOLERANCE = 0.01;
// A mean of ratios that is exactly on a threshold must not fall below it by rounding.
static const double ROUNDING = 1e-13;

Interval wilson_interval(uint64_t detected, uint64_t mutants) {
    const double n = (double)mutants;
    const double ratio = (double)detected / n;
    const double pull = Z_95 * Z_95 / n;
    const double centre = (ratio + pull / 2) / (1 + pull);
    const double reach = Z_95 * sqrt(ratio * (1 - ratio) / n + pull / (4 * n)) / (1 + pull);
    return (Interval){detected ? centre - reach : 0, detected < mutants ? centre + reach : 1};
}

Level level_of(double ratio, const double thresholds[THRESHOLD_COUNT]) {
    Level level = LEVEL_NONE;
    while (level < LEVEL_VERY_HIGH && ratio >= thresholds[level] * (1 - ROUNDING))
        level++;
    return level;
}

bool verdicts_converged(uint32_t detected, uint32_t mutants, Random *random) {
    const uint32_t half = mutants / 2;
    uint32_t drawn = 0;
    for (uint32_t i = 0; i < half; i++)
        drawn += random_below(random, mutants - i) < detected - drawn;
    const double whole = (double)detected / mutants;
    const double part = (double)drawn / half;
    return fabs(whole - part) <= TOLERANCE && fabs(whole * (1 - whole) - part * (1 - part)) <= TOLERANCE;
}
