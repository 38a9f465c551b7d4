// The commands `generate` and `run`.
#pragma once

#include "engine/request.h"

Action generate_suites;
Action run_suite;
