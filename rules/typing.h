// Resolves the names in an expanded formula against a data set, and infers the type of every part.
#pragma once

#include "datasets/dataset.h"
#include "datasets/formula/node.h"

// Changes the tree in place. Afterwards every type is settled, literals and elements are OP_VALUE, and `-`
// and
// `*` on sets are OP_DIFFERENCE and OP_PRODUCT. `defines` are offered for misspelt names, and may be NULL.
bool formula_type(Arena *arena, const Dataset *dataset, GHashTable *defines, Node *formula,
                  Diagnostics *diagnostics);
