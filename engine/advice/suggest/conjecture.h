// Laws that a column obeys on the data, or nearly, and the searches that find them.
#pragma once

#include "engine/advice/suggest/evidence.h"

// The first four are the bonds.
typedef enum Claim {
    CLAIM_EQUAL = BOND_EQUAL,
    CLAIM_WITHIN = BOND_WITHIN,
    CLAIM_COVERS = BOND_COVERS,
    CLAIM_APART = BOND_APART,
    CLAIM_SYMMETRIC,
    CLAIM_TOTAL, // this and the next two have no bound
    CLAIM_FUNCTIONAL,
    CLAIM_ONE_EACH,
    CLAIM_ORDERED,  // as the bound is, which is a list or a list followed by a function
    CLAIM_STEPWISE, // the bound leads from each value of a list to the next
} Claim;

typedef struct Conjecture {
    Claim claim;
    const Expression *subject; // the column, or its domain, range, inverse, first or last value
    const Expression *bound;
    Evidence evidence;
    bool near; // a few rows break it
} Conjecture;

// The search for one column. The loom's arena owns all that it makes.
typedef struct Inquiry {
    const Vocabulary *vocabulary;
    Loom *loom;
    const Expression *column;
    const GPtrArray *others; // the expressions of its type that do not read it, the simplest first
    GArray *conjectures;
} Inquiry;

static inline const Expression *inquiry_keep(const Inquiry *inquiry, Expression expression) {
    return arena_copy(inquiry->loom->arena, &expression, sizeof expression);
}

// How many expressions of a sorted list are no more costly than this one.
guint rivals_of(const GPtrArray *expressions, const Expression *expression);
// Those of the list that do not read the inquiry's column.
GPtrArray *inquiry_others(const Inquiry *inquiry, const GPtrArray *expressions);

// The simplest expression that is equal to the column, with evidence enough; without a bound if there is
// none.
Conjecture find_equality(const Inquiry *inquiry);
// Adds all that is worth measuring: an equality, or else bounds and laws of shape; laws of order; near
// misses.
void find_conjectures(const Inquiry *inquiry);
