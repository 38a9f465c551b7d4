// A closed part of a formula that reads subject columns. It is computed once for each mutant that touches
// those, and whoever uses it need be run again only if its value changes.
#pragma once

#include "rules/fast/lower.h"

// `unmutated` gives its value on the data as it is; NULL if it has none there.
Term *once_new(Lowering *lowering, const Node *node, const Term *inner, const Term *unmutated,
               Yielding yields);
const Column *const *once_columns(const Term *once); // ends with NULL
// Under the frame's mutant. It leaves no fault behind.
bool once_changes(const Term *once, Frame *frame);
