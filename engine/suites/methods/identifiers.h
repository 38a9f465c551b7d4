// Ways to identify states. The arena owns them.
#pragma once

#include "engine/suites/methods/separators.h"

typedef struct Identifiers {
    WordSet all;     // a characterisation set
    WordSet *states; // for each state, prefixes of those words that separate it from every other
} Identifiers;

typedef enum Sharing {
    SHARING_TRADED, // between the other two, as suits the Wp-method
    SHARING_FULL,   // the characterisation set is small
    SHARING_NONE,   // each state's own set is small
    SHARING_COUNT,
} Sharing;

const Identifiers *identifiers_choose(Arena *arena, const Survey *survey,
                                      uint32_t seed);                // one for each Sharing
Identifiers identifiers_uniform(Arena *arena, const Survey *survey); // every state has the whole set
// About how many inputs `suite_w` makes of them.
double identifiers_cost(const Survey *survey, const Identifiers *identifiers);
