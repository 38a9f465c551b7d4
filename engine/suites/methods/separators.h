// Finds few, short words that between them separate given pairs of states. The arena owns them.
#pragma once

#include "engine/suites/methods/survey.h"

typedef struct WordSet {
    Word *words;
    uint32_t count;
} WordSet;

// The seed breaks ties.
WordSet separate_all(Arena *arena, const Survey *survey, uint32_t seed); // a characterisation set
WordSet separate_one(Arena *arena, const Survey *survey, uint32_t state, uint32_t seed); // from every other
// The inputs that applying the set after one word of the frontier takes.
double word_set_cost(const Survey *survey, WordSet set);
