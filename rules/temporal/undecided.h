// The bindings for which a rule is neither true nor false, as that depends on what lies outside the history.
#pragma once

#include "rules/judge.h"

// Arrays of Value, as in `violated`, which are the rule's violations. The arena owns them; NULL after an
// error.
const GPtrArray *rule_undecided(Arena *arena, const Rule *rule, const Violations *violated,
                                Diagnostics *diagnostics);
