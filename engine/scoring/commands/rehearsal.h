// Finds a switched text that the user's build takes and their tests pass on, and measures the tests on it.
#pragma once

#include "engine/scoring/commands/booth.h"

// Fills in the brief, which is the booth's. If that ends up instrumented, the booth's base shelf has the
// switched build. False after an error.
bool rehearse(Arena *arena, Brief *brief, const Booth *booth, Diagnostics *diagnostics);
