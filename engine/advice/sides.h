// One-sided rules: those that notice a value too few in a column but not one too many, or the reverse.
#pragma once

#include "engine/advice/kills.h"

// An entry for each column and side that such a rule is blind to and the other rules leave open, the weakest
// first. The caller owns the list.
json_t *sides_describe(const Kills *kills, const Project *project);
