// Decimals in formulas. They are scaled integers, and these keep the scales of a typed tree in step.
#pragma once

#include "datasets/formula/node.h"

// Before a node is typed: widens the operand that has fewer decimals, where two numbers meet. Returns the
// type of a product or a quotient that has decimals among its operands, and otherwise NULL.
Type *decimals_align(Arena *arena, Node *node);
// After typing: gives each whole number that met decimals their scale. False after an error.
bool decimals_scale_literals(Arena *arena, Node *node, Diagnostics *diagnostics);
