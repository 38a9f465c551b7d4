// What the benchmarks share.
#pragma once

#include "engine/cli/arguments.h"
#include "engine/rating/mutators.h"
#include "tests/bench/require.h"

// The workspace that these arguments of `rate` name, surveyed.
static inline Workspace *bench_open(Arena *arena, char *const *words, unsigned needs,
                                    Diagnostics *diagnostics) {
    const Request *request =
        arguments_read(arena, command_find(arena, "rate", diagnostics), words, diagnostics);
    Workspace *workspace = request ? workspace_open(arena, request, NEED_INPUT | needs, diagnostics) : NULL;
    bench_require(workspace && workspace_survey(workspace, diagnostics), diagnostics);
    return workspace;
}
