// Complete test suites: each detects every machine that differs from the given one and has at most so many
// states more.
#pragma once

#include "engine/suites/mealy.h"

typedef enum Method { METHOD_W, METHOD_WP, METHOD_H, METHOD_BEST } Method;

// Test t is inputs[starts[t]] up to inputs[starts[t + 1]]. None is empty, and none is a prefix of another.
typedef struct Words {
    size_t count;
    const size_t *starts;
    const uint32_t *inputs;
} Words;

// About how many inputs the suite will have in all, found without building it. May be infinite.
double words_estimate(const Mealy *minimal, Method method, unsigned extra_states);
// The machine must be minimal. The result depends on these arguments alone, and the arena owns it.
Words words_complete(Arena *arena, const Mealy *minimal, Method method, unsigned extra_states);
