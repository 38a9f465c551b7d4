// The data pool between a suite and an implementation, within a worker. It holds the inputs of the step in
// hand, collects the outputs, and notes any misuse.
#pragma once

#include "engine/suites/suite.h"

#include <wheeltap_host.h>

enum { REMARK_SIZE = 240 };

struct Pool {
    const Suite *suite; // for its ports
    const json_t *table;
    const uint8_t *inputs;
    uint8_t *outputs;
    GPtrArray
        *strays; // names that the suite does not have; an output's begins with '>' and an input's with '<'
    // Values that the row of outputs cannot hold: for each output and then each stray, a text or NULL.
    GPtrArray *misfits;
    uint32_t misfit_count;
    const char *misuse;
    const char *strayed; // the last of the strays to be read or written
    bool tabled;         // the table has been asked for
    // Is told of each input before it is read, and may still set it. NULL unless inputs are chosen lazily.
    void (*on_read)(void *listener, uint32_t input);
    void *listener;
};

Pool *pool_new(Arena *arena, const Suite *suite, const json_t *table);
WheeltapHost pool_host(Pool *pool);
void pool_clear(Pool *pool); // as a test begins

static inline int pool_input_port(uint32_t input) {
    return (int)input + 1;
}

static inline int pool_output_port(const Pool *pool, uint32_t output) {
    return (int)(ports_count(&pool->suite->inputs) + output) + 1;
}

static inline bool pool_agrees(const Pool *pool, const uint8_t *expected) {
    return !pool->misuse && !pool->misfit_count &&
           !memcmp(pool->outputs, expected, pool->suite->outputs.width);
}

void pool_explain(const Pool *pool, const uint8_t *expected,
                  char remark[REMARK_SIZE]); // how it does not agree
