// How much the data says for a law, and whether that is enough to put it before an engineer.
#pragma once

#include "engine/advice/suggest/vocabulary.h"

typedef struct Evidence {
    uint32_t rows;  // that could have broken it; for a law on sets, elements
    uint32_t cases; // the distinct ones among those
    double bits; // against coincidence: with the cells shuffled among the rows, it would hold once in 2^bits
} Evidence;

// Of the rows where the bond holds. The subject is a column's value, or made from it.
Evidence evidence_of_bond(const Vocabulary *vocabulary, const Expression *subject, const Pairs *bound,
                          Bond bond);
// For a law that no shuffle could break, such as that no cell is empty: the filled rows, and no bits.
Evidence evidence_of_shape(const Pairs *subject);

// The best of `rivals` candidates fits by chance that much more often than any one of them.
bool evidence_beats_chance(Evidence evidence, double rivals);
