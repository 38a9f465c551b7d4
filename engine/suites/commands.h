// The commands `generate` and `run`.
#pragma once

#include "engine/request.h"

#define GENERATE_FORMATS "text|json|csv|fsmlib|dot|model"

Action generate_suites;
Action run_suite;
