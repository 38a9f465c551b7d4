// Relations between two ranges of small integers, as sorted rows, and the algebra that the search for rules
// needs. Nothing here decides a figure.
#pragma once

#include "datasets/column.h"

// Borrows its arrays. All zero is no relation, which an operation gives when it cannot or need not be done.
typedef struct Pairs {
    uint32_t rows;
    uint32_t width;
    uint32_t count;
    const uint32_t *starts; // of each row's items, and then their end
    const uint32_t *items;
} Pairs;

static inline Cell pairs_row(const Pairs *pairs, uint32_t row) {
    return (Cell){pairs->items + pairs->starts[row], pairs->starts[row + 1] - pairs->starts[row]};
}

uint64_t pairs_hash(const Pairs *pairs);
bool pairs_equal(const Pairs *a, const Pairs *b);

// Makes one relation at a time, row by row. The arena owns the loom and what it makes.
typedef struct Loom {
    Arena *arena;
    GArray *items;
    Word *row;
    uint32_t *starts;
    uint32_t done;
    Pairs made;
} Loom;

Loom loom_new(Arena *arena, uint32_t widest);
void loom_start(Loom *loom, uint32_t rows, uint32_t width);
void loom_append(Loom *loom, uint32_t value); // keeps order and repeats, for a list
void loom_end_row(Loom *loom);
Pairs loom_finish(Loom *loom);

static inline void loom_add(Loom *loom, uint32_t value) {
    bits_add(loom->row, value);
}

Pairs pairs_sorted(Loom *loom, const Pairs *lists);
Pairs pairs_inverse(Loom *loom, const Pairs *pairs);
Pairs pairs_compose(Loom *loom, const Pairs *first,
                    const Pairs *second);            // none if it is too dense to tell much
Pairs pairs_closure(Loom *loom, const Pairs *pairs); // the same
Pairs pairs_steps(Loom *loom, const Pairs *lists);   // from each value to the next

typedef enum Merge { MERGE_UNION, MERGE_INTERSECTION, MERGE_DIFFERENCE } Merge;
Pairs pairs_merge(Loom *loom, const Pairs *a, const Pairs *b, Merge merge);

// How a subject stands to a bound, in every row.
typedef enum Bond { BOND_EQUAL, BOND_WITHIN, BOND_COVERS, BOND_APART } Bond;

bool cells_bonded(Cell subject, Cell bound, Bond bond);
// The rows where the bond fails, counted up to `enough`.
uint32_t pairs_exceptions(const Pairs *subject, const Pairs *bound, Bond bond, uint32_t enough);

static inline bool pairs_bonded(const Pairs *subject, const Pairs *bound, Bond bond) {
    return !pairs_exceptions(subject, bound, bond, 1);
}
