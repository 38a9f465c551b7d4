// Runs tests against an implementation in a worker, in their order. After a crash or a hang, it is started
// anew for the next.
#pragma once

#include "engine/suites/running/driver.h"

typedef enum Mishap { MISHAP_DIFFERS, MISHAP_CRASHED, MISHAP_HUNG } Mishap;

typedef struct Failure {
    Mishap mishap;
    bool unstarted; // it came before the test, and ended the session
    uint32_t session;
    uint32_t test;
    uint32_t step; // counted from 1; 0 is the reset
    char remark[REMARK_SIZE];
} Failure;

typedef struct Session {
    const Suite *suite;
    const json_t *table;
    Driver driver;
    double patience; // for one step, in seconds
    uint64_t memory; // in MB, or 0
    bool silent;
    bool terse;    // an output that differs gets no remark
    bool decisive; // if the first session is, any failure ends the whole run
    uint32_t most_failures;
    uint32_t most_hangs; // that the clock ends
    // Is called in the worker after the reset before a test, and returns the test to go on with: that one, a
    // later one, or the number of tests. It is called with that number after the last. May be NULL.
    size_t (*choose)(void *running, size_t test);
} Session;

// Reusable, by one thread at a time, for runs of at most so many failures. The arena owns it.
typedef struct Harness Harness;
Harness *harness_new(Arena *arena, size_t most_failures);

// Valid until the harness runs again. An implementation that cannot start has one failure, and no test run.
typedef struct Findings {
    const Failure *failures;
    uint32_t count;
    size_t run;     // tests, of the last session
    uint32_t hangs; // that the clock ended
    int error;      // the errno, if some worker could not be made
} Findings;

// Each session has a start of its own. They share a worker if their driver is renewable, and the limits of
// the first.
Findings harness_run(Harness *harness, const Session *sessions, uint32_t count);
// For a driver in a worker: ends the test in hand as a hang.
_Noreturn void harness_abandon(Harness *harness, const char *remark);
