// Many suites of one blueprint, made side by side. Drawing leaves traces in a blueprint's logic and solver,
// so each suite is made in a worker of its own, and is the very one that `generate` gives for its recipe.
#pragma once

#include "engine/suites/blueprint.h"

// That holds if the blueprint has made no suite itself, and the refined strategies are asked for last. The
// arena owns the suites. False after an error.
bool blueprint_series(Arena *arena, Blueprint *blueprint, const Recipe *recipes, uint32_t count,
                      unsigned jobs, const Suite **suites, Diagnostics *diagnostics);
