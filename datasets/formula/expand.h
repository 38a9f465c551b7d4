// Copies a formula with its definitions inlined and each use of a variable tied to its binder. Every binder
// in the copy has variables of its own. Other names stay as they are. A copy may be expanded again.
#pragma once

#include "datasets/formula/node.h"

enum { DEEPEST_FORMULA = 1000, LARGEST_FORMULA = 5000000 };

// Tables of Definition by name. The first that has a name wins; either may be NULL.
typedef struct Definitions {
    GHashTable *own;
    GHashTable *inherited;
} Definitions;

// NULL after an error. `around` names variables that are bound already, and may be NULL.
Node *formula_expand(Arena *arena, const Node *formula, Definitions definitions, const Binder *around,
                     Diagnostics *diagnostics);
