// Laws on whole relations, rewritten to speak of each key, so that a changed cell costs one row:
// `a = b` becomes `!k.(a[{k}] = b[{k}])`, and likewise `a <: b` and `a : S +-> T`.
#pragma once

#include "rules/formula.h"

// NULL if the node is no such law.
const Node *law_by_key(Formula *formula, const Node *node);
