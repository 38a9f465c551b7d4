// Random formulas about time, with a direct three-valued evaluator that shares no code with the rules.
#pragma once

#include "base/random.h"
#include "tests/support/support.h"

typedef enum Kleene { KLEENE_FALSE, KLEENE_UNKNOWN, KLEENE_TRUE } Kleene;

enum { LONGEST_TRACE = 8, TRACE_START = 3 };

// The input p and the output q are Booleans, n is 0..2, and on(a) and on(b) are Booleans.
typedef struct Trace {
    int length;
    int p[LONGEST_TRACE];
    int q[LONGEST_TRACE];
    int n[LONGEST_TRACE];
    int on[2][LONGEST_TRACE];
} Trace;

typedef struct Trio Trio;

Trace trace_random(Random *random, int length);
// Writes wheeltap.yaml, which names t.rules, and the log.
void trace_put(const Trace *trace, bool with_q);

const Trio *trio_random(Random *random, int depth);
const char *trio_rule(const Trio *trio, int number); // named r0, r1, …
void trio_evaluate(const Trio *trio, const Trace *trace, Kleene *at_each_instant);
