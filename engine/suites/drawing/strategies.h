// Turns words over input classes into tests, by choosing a member of each class (Peleska, Huang and Hübner,
// section 4.10). Expected outputs come from running the model, and are checked against its abstraction.
#pragma once

#include "engine/suites/blueprint.h"

// The arena owns the suite; NULL after an error.
Suite *strategy_apply(Arena *arena, const Blueprint *blueprint, const Recipe *recipe, const Words *words,
                      Diagnostics *diagnostics);
