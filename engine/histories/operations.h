// What each operator makes of operands of which some depend on open cells, and none is void.
#pragma once

#include "datasets/formula/node.h"
#include "engine/histories/terms.h"

// False if the operator has no such form. `undefined` is set to where the result is ill-defined, if it can
// be.
bool operate(Terms *terms, const Node *node, const Symbol *operands, Symbol *result, Z3_ast *undefined);
Symbol operate_sum(Terms *terms, Symbol members, bool counting); // every member that is present counts
