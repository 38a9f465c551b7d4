// Draws random inputs that satisfy propositions. A solver returns much the same solution every time, and
// takes far longer than a test step, so it is asked only where a short random search fails.
#pragma once

#include "base/random.h"
#include "engine/suites/model/solver.h"

// The arena owns it. Its draws depend on the streams and on its own earlier draws.
typedef struct Sampler Sampler;
Sampler *sampler_new(Arena *arena, Logic *logic, Solver *solver);

// Writes a value of every input, such that both hold. False if there are none.
bool sampler_draw(Sampler *sampler, Proposition first, Proposition second, Random *random, double *values);
