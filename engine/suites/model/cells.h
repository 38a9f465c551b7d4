// Cuts the inputs of a model into cells, in each of which every mode has one fixed transition or none.
#pragma once

#include "engine/suites/model/abstraction.h"

typedef struct InputCell {
    Proposition holds;
    const double *member;
    const uint32_t *moves; // for each mode, as `mode_enabled` gives it
} InputCell;

// Of InputCell, in an order that does not depend on the solver. NULL after an error, such as overlapping
// guards.
GArray *cells_find(const Model *model, Solver *solver, Diagnostics *diagnostics);
// That the mode takes this move, or with the number of its moves, that it takes none.
Proposition mode_takes(const Model *model, const Mode *mode, uint32_t move);
// "a = 1, b = 5": the values of the inputs that the proposition reads.
const char *witness_text(const Model *model, Proposition proposition, const double *values);
