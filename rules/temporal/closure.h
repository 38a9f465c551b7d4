// Gives a typed formula about time its current instant, and leaves no operator of time in it. A formula that
// has nothing to do with time comes back as it is. Each is NULL after an error.
#pragma once

#include "datasets/histories/history.h"
#include "rules/formula.h"

// A predicate must hold at each instant of the history, which becomes its first outermost variable. A value
// becomes the function from the instants at which it is known.
Node *temporal_close(Formula *formula, const History *history, Node *root, Stance stance,
                     Diagnostics *diagnostics);
// Another root, read at the formula's instant. It is ill-defined where it is not known.
Node *temporal_within(const Formula *formula, const History *history, Node *root, Diagnostics *diagnostics);
