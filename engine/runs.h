// Stored runs: a run document as it was, with the version, the seed and the digest of every input.
#pragma once

#include "engine/request.h"

// Whether a run may be stored here: nothing but an earlier run is ever replaced.
bool run_may_store(const char *path, Diagnostics *diagnostics);
bool run_store(const char *path, json_t *document, Diagnostics *diagnostics);
// Warns of inputs that have changed since. The caller owns the result; NULL after an error.
json_t *run_load(const char *path, Diagnostics *diagnostics);

Action report_run;

typedef enum InputState { INPUT_SAME, INPUT_CHANGED, INPUT_ABSENT } InputState;
InputState input_state(const json_t *input); // one of a document's, as the file is now
