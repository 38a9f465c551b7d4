// Runs tests against an implementation in a worker. After a crash or a hang, a new worker goes on with the
// next.
#pragma once

#include "engine/suites/running/driver.h"

typedef enum Mishap { MISHAP_DIFFERS, MISHAP_CRASHED, MISHAP_HUNG, MISHAP_UNSTARTED } Mishap;

typedef struct Failure {
    Mishap mishap;
    uint32_t test;
    uint32_t step; // counted from 1; 0 is the reset
    char remark[REMARK_SIZE];
} Failure;

typedef struct Session {
    const Suite *suite;
    const json_t *table;
    Driver driver;
    const uint32_t *tests; // to run, in this order; NULL for all
    size_t count;          // of those
    double patience;       // for one step, in seconds
    uint64_t memory;       // in MB, or 0
    bool silent;
    uint32_t most_failures;
    uint32_t most_hangs;
    // Is called in the worker before each test, and with the number of tests after the last. May be NULL.
    void (*between)(void *running, size_t position);
} Session;

// Reusable, by one thread at a time, for sessions of at most so many tests. The arena owns it.
typedef struct Harness Harness;
Harness *harness_new(Arena *arena, size_t most_tests);

// Valid until the harness runs again. An implementation that cannot start has one failure, and no test run.
typedef struct Findings {
    const Failure *failures;
    uint32_t count;
    size_t run; // tests
} Findings;

Findings harness_run(Harness *harness, const Session *session);
// For a driver in a worker: ends the test in hand, and the worker, as a hang.
_Noreturn void harness_abandon(Harness *harness, const char *remark);
