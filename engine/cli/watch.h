// Waiting for the user to save a file that a command reads.
#pragma once

#include "engine/request.h"

// Returns once one of the inputs differs from what its digest says, or any file in or beside them or the
// project changes after a run that failed. `inputs` are those of the last run that did not; may be NULL.
void watch_inputs(const Request *request, const json_t *inputs, bool failed);
