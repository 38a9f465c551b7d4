// Turns a guard, written in the rule notation, into a proposition over the inputs.
#pragma once

#include "engine/suites/model/model.h"

// The formula must be expanded. After an error the result is NEVER.
Proposition guard_translate(const Model *model, const Node *formula, Diagnostics *diagnostics);
