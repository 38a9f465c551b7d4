// Asks Z3 for values of the gaps that meet every demand, and whether there are others.
#pragma once

#include "engine/histories/ground.h"

typedef struct Solution {
    int64_t *values;     // of each gap; NULL if there is no completion
    GPtrArray *conflict; // then: demands that cannot all be met, though without any one of them the rest can
    int64_t *others;     // another completion; NULL if there is none
    bool *forced;        // for each gap, whether all completions agree on it
} Solution;

// The arena owns what the solution points to. False after an error.
bool grounding_solve(Arena *arena, const Grounding *grounding, Solution *solution, Diagnostics *diagnostics);
