// Which options of `score` go together. All of this is checked before any work is done.
#pragma once

#include "engine/suites/origin.h"

bool usage_is_of_commands(const Request *request); // the suite is run by --build and --test

// False after an error.
bool usage_is_sound(const Request *request, Diagnostics *diagnostics);
bool usage_fits_origin(const Request *request, const Origin *origin, Diagnostics *diagnostics);
