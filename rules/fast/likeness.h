// Which other values would have fared as the one did that a mutant brought into a cell: the probe.
//
// Formulas cannot tell elements apart except by the data. So if exchanging the probe with another value
// leaves all that a run read as it was, the run on that other mutant is the same run with two names
// exchanged, and has the same verdict. Every term that brings data into a run therefore narrows `alike` to
// the values for which that holds. Terms that only combine their operands need do nothing.
#pragma once

#include "rules/fast/matrix.h"

typedef struct Likeness {
    const Domain *domain; // of the probe; NULL where there is none, or once it is like no other
    uint32_t probe;
    uint32_t words;
    Word *alike; // may have lost the probe itself
    Word *spare;
} Likeness;

static inline const Domain *domain_of(const Type *type) {
    return type && type->tag == TYPE_NAMED ? type->domain : NULL;
}

static inline bool like_follows(const Likeness *like, const Domain *domain) {
    return like->domain == domain && domain;
}

static inline void like_set(Likeness *like, const Domain *domain, const Word *set) {
    if (!like_follows(like, domain))
        return;
    const Word flip = bits_has(set, like->probe) ? 0 : ~(Word)0;
    for (uint32_t w = 0; w < like->words; w++)
        like->alike[w] &= set[w] ^ flip;
}

static inline void like_element(Likeness *like, const Domain *domain, uint32_t element) {
    if (!like_follows(like, domain))
        return;
    if (element == like->probe)
        like->domain = NULL;
    bits_drop(like->alike, element);
}

// For looking up rows. The keys must not include that of the mutant's edit.
void like_key(Likeness *like, const Matrix *matrix, uint32_t key);
void like_keys(Likeness *like, const Matrix *matrix, const Word *keys);

// For asking whether a key has a value.
void like_in_cell(Likeness *like, const Matrix *matrix, uint32_t key, uint32_t value);

void like_value(Likeness *like, const Type *type, Value value);
// For data that has these elements somewhere in it, as `value_mentions` finds them.
void like_mentions(Likeness *like, const Word *mentions);
void value_mentions(const Type *type, Value value, const Domain *domain, Word *mentions);
