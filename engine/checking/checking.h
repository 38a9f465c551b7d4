// The commands that look at unmutated data.
#pragma once

#include "engine/request.h"

Action show_data;
Action evaluate_formula;
Action check_rules;
