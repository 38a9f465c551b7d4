// Writes the controller of one route as a model. `docs/controllers.md` describes its behaviour.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

#include <jansson.h>

// The tables of the other routes supply elements that this one must ignore. NULL after an error.
const char *controller_text(Arena *arena, const json_t *tables, const json_t *table,
                            Diagnostics *diagnostics);
