// The arithmetic of ratings.
#pragma once

#include "base/random.h"
#include "datasets/damage.h"
#include "datasets/project.h"

typedef struct Interval {
    double low;
    double high;
} Interval;

Interval wilson_interval(uint64_t detected, uint64_t mutants); // at 95%; there must be a mutant
Level level_of(double ratio, const double thresholds[THRESHOLD_COUNT]);

// The paper's test: whether a random half of the verdicts has the mean and the variance of them all, to
// within a hundredth.
bool verdicts_converged(uint32_t detected, uint32_t mutants, Random *random);
