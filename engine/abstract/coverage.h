// Configuration coverage. A value in a cell is exercised when a condition that depends on its column names it
// in a test of the cell's route. Where a column's keys are not routes, the condition must name the key.
#pragma once

#include "engine/abstract/cases.h"

typedef struct Coverage Coverage;

Coverage *coverage_new(Arena *arena, const Roles *roles);
void coverage_add(Coverage *coverage, const RouteCases *route); // takes the cases that are marked `exercised`
// For the caller to free: a row for each subject column, {"column", "cells", "empty", "exercised", "partly",
// "missed"}. "cells" counts those with a value, and "missed" has the keys of those not wholly exercised;
// a column that no test touches has no such list.
json_t *coverage_describe(const Coverage *coverage);
