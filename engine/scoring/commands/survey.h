// The first run of a user's commands, on their files as they are. It shows that the suite passes, and how the
// build calls the compiler.
#pragma once

#include "engine/scoring/scratch/warden.h"
#include "engine/scoring/source/code.h"

typedef struct BuildSurvey {
    Build build;
    double build_seconds;
} BuildSurvey;

// The arena owns the result and the built copy. NULL after an error, as when a test fails.
const BuildSurvey *survey_take(Arena *arena, const Request *request, Diagnostics *diagnostics);

// Those of a test on the unmutated source.
Limits survey_limits(const Request *request);
