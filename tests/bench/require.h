// Ends a benchmark that cannot go on.
#pragma once

#include "base/diagnostics.h"

#include <stdlib.h>

static inline void bench_require(bool condition, Diagnostics *diagnostics) {
    if (!condition) {
        diagnostics_flush(diagnostics, stderr);
        exit(2);
    }
}
