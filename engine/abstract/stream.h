// Runs the instances of abstract tests in batches, so that memory does not grow with their number.
#pragma once

#include "engine/abstract/tour.h"
#include "engine/suites/running/harness.h"

// For `run`, whose operand is then the project. NULL after an error.
Tour *stream_open(Arena *arena, const Request *request, Diagnostics *diagnostics);
// `limits` has the driver and the limits of the whole run. The document is NULL after an error.
Outcome stream_run(Arena *arena, Tour *tour, const Session *limits, Diagnostics *diagnostics);
