// The commands that advise on a set of rules.
#pragma once

#include "engine/request.h"

Action diagnose_rules;
Action plan_effort;
Action compare_runs;
