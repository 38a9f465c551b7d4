// Walks a mutant and the original together, breadth first, through every pair of states that any inputs and
// resets lead to. It ends at the first step that tells them apart.
#pragma once

#include "engine/scoring/controllers/module.h"
#include "engine/suites/running/pool.h"

// The values that an input is given.
typedef struct Menu {
    const double *values;
    uint32_t count;
    bool whole; // it has no others
} Menu;

typedef struct Walk {
    const Suite *suite; // for its ports and its table
    const Menu *menus;  // by input
    uint32_t sites;
    uint64_t bound; // on the steps of one call
    uint64_t memory;
    Specimen original;
    Specimen mutant;
    bool brief; // it gets a twentieth of the usual work
} Walk;

// The arena owns it.
typedef struct Trail {
    Suite *tests;         // that tell the two apart, in their order, with the original's outputs; or NULL
    const bool *decisive; // for each of their steps and each input, whether its value was chosen
    const char *doubt;    // without those: why the two may differ all the same, or NULL if they cannot
    uint32_t pairs;
    bool exhausted; // it found no difference in the work that it was given
} Trail;

Trail walk_together(Arena *arena, const Walk *walk);
