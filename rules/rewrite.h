// Equivalences that spare both evaluators from building a set only to ask one thing of it. None changes
// whether a formula is ill-defined.
#pragma once

#include "rules/formula.h"

// The operands must have their facts. Returns whether the node was changed, in place; it then needs analysing
// anew.
bool rewrite_node(Formula *formula, Node *node);
