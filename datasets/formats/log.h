// Reads a log of signals: a column for each, or a row for each change under `signal` and `value`. A value
// holds until the log gives another, and `?` leaves it open.
#pragma once

#include "datasets/formats/input.h"

// Moves the input's grids that are logs of the project's history to its statements.
void logs_read(const Input *input, const Project *project);
