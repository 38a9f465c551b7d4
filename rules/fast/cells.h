// Terms that read one cell of a column as a list of values, and give a number.
#pragma once

#include "rules/fast/lower.h"

// A sequence that is a cell: listed(c, k), or c(k) where the values of c are sequences. All zero for any
// other.
typedef struct Listing {
    const Column *column;
    const Node *key;
    bool applied; // ill-defined where the key has no cell
} Listing;

Listing listing_of(const Node *node);

Term *lower_has_cell(Lowering *lowering, const Column *column, const Node *key);
// x : c[{k}] without making the row. NULL for any other set, or where rows are short.
Term *lower_cell_holds(Lowering *lowering, const Node *element, const Node *set);
Term *lower_cell_value(Lowering *lowering, const Node *application);
// Holds where that is well-defined, and is ill-defined elsewhere.
Term *lower_cell_is_single(Lowering *lowering, const Node *application);
// size, first or last of a listing, or its item at an index.
Term *lower_of_listing(Lowering *lowering, const Node *node);
