// Whether a rule ever gets as far as claiming something.
#pragma once

#include "rules/rule.h"

// True if, on the unmutated data and by the reference evaluator, no binding passes the guards of any conjunct
// of the rule. A guard that is ill-defined or too large to compute is not called false.
bool guard_never_true(const Rule *rule);
