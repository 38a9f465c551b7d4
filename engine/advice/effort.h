// The rules that a target needs, overall and for each column.
#pragma once

#include "engine/advice/kills.h"
#include "engine/advice/percent.h"

// The "effort" of a run document, which the caller owns.
json_t *effort_describe(const Kills *kills, Percent target, uint64_t seed);
