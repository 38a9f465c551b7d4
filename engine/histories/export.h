// Writes a history that has no gaps. Each function is false after an error.
#pragma once

#include "datasets/histories/history.h"

#include <jansson.h>

// As one test, with a step for each instant and a port for each track of an input or an output.
bool export_test(const Dataset *dataset, const json_t *heading, const char *path, Diagnostics *diagnostics);
// As a log, with a row for each instant. Nothing but an earlier log is replaced.
bool export_log(const Dataset *dataset, const char *path, Diagnostics *diagnostics);
