// The constructions behind the methods. Each gives a complete suite, which the caller frees.
#pragma once

#include "engine/suites/methods/identifiers.h"
#include "engine/suites/methods/trie.h"

// The Wp-method; with uniform identifiers, the W-method.
Trie *suite_w(const Survey *survey, const Identifiers *identifiers);

// Choices that change the size of a suite, but never its completeness.
typedef struct Tactics {
    const Identifiers *identifiers; // NULL to separate states pair by pair
    uint32_t thrift;                // how many times less an input counts if it extends the state cover
    bool sparing;                   // identifiers are used only where nothing helpful follows yet
    uint32_t seed;
} Tactics;

Trie *suite_h(const Survey *survey, Tactics tactics);
Trie *suite_convergent(const Survey *survey, Tactics tactics);
