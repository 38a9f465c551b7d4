#include "engine/suites/running/harness.h"

#include "engine/suites/running/worker.h"

#include <errno.h>
#include <unistd.h>

// Shared with the worker, which writes it as it goes.
struct Harness {
    volatile uint64_t pulse;
    volatile size_t position;
    volatile uint32_t step;
    volatile bool started;
    volatile bool recorded; // the failure that ended the worker
    uint32_t count;
    Failure failures[];
};

Harness *harness_new(Arena *arena, size_t most_tests) {
    return worker_share(arena, sizeof(Harness) + (most_tests + 1) * sizeof(Failure));
}

typedef struct Job {
    Harness *harness;
    const Session *session;
} Job;

static uint32_t test_at(const Session *session, size_t position) {
    return session->tests && position < session->count ? session->tests[position] : (uint32_t)position;
}

// Its test is a position until the run is over.
static Failure *record(Harness *harness, Mishap mishap, const char *remark) {
    Failure *failure = &harness->failures[harness->count++];
    *failure = (Failure){harness->started ? mishap : MISHAP_UNSTARTED, (uint32_t)harness->position,
                         .step = harness->step};
    g_strlcpy(failure->remark, remark, REMARK_SIZE);
    return failure;
}

void harness_abandon(Harness *harness, const char *remark) {
    record(harness, MISHAP_HUNG, remark);
    harness->recorded = true;
    _exit(0);
}

// False if the implementation is gone.
static bool run_test(const Job *job, Pool *pool, void *running) {
    Harness *harness = job->harness;
    const Session *session = job->session;
    const size_t test = test_at(session, harness->position), first = suite_start(session->suite, test);
    harness->step = 0;
    pool->misuse = NULL;
    pool_clear(pool);
    session->driver.reset(running);
    for (size_t step = first; step < suite_start(session->suite, test + 1); step++) {
        harness->pulse++;
        harness->step++;
        pool->inputs = suite_inputs(session->suite, step);
        const char *gone = session->driver.step(running);
        if (gone) {
            record(harness, MISHAP_CRASHED, gone);
            return false;
        }
        if (!pool_agrees(pool, suite_outputs(session->suite, step))) {
            pool_explain(pool, suite_outputs(session->suite, step),
                         record(harness, MISHAP_DIFFERS, "")->remark);
            break;
        }
    }
    return true;
}

static void run_tests(void *data) {
    const Job *job = data;
    Harness *harness = job->harness;
    const Session *session = job->session;
    Arena *arena = arena_new(); // lasts as long as the worker
    Pool *pool = pool_new(arena, session->suite, session->table);
    const char *reason = "";
    void *running = session->driver.start(arena, session->driver.setting, pool, &reason);
    if (!running)
        record(harness, MISHAP_UNSTARTED, reason);
    harness->started = running;
    for (; running; harness->position++) {
        if (session->between)
            session->between(running, harness->position);
        if (harness->position == session->count || harness->count >= session->most_failures)
            return;
        if (!run_test(job, pool, running))
            break;
    }
    harness->recorded = true;
}

Findings harness_run(Harness *harness, const Session *session) {
    g_autoptr(Arena) scratch = arena_new();
    const Worker worker = {run_tests,         &(Job){harness, session}, &harness->pulse,
                           session->patience, session->memory,          session->silent};
    harness->position = harness->count = 0;
    uint32_t hangs = 0;
    do {
        harness->started = harness->recorded = false;
        int status = 0;
        const Ending ending = worker_run(&worker, &status);
        if (ending == ENDING_RETURNED && !harness->recorded)
            break;
        if (ending == ENDING_UNSTARTED)
            record(harness, MISHAP_UNSTARTED, g_strerror(errno));
        else if (!harness->recorded && ending == ENDING_HUNG)
            record(harness, MISHAP_HUNG,
                   arena_printf(scratch, "it did not answer within %g s", session->patience));
        else if (!harness->recorded)
            record(harness, MISHAP_CRASHED, worker_death_text(scratch, status));
        hangs += ending == ENDING_HUNG;
        harness->position += harness->started;
    } while (harness->started && harness->position < session->count &&
             harness->count < session->most_failures && hangs < session->most_hangs);
    for (uint32_t i = 0; i < harness->count; i++)
        harness->failures[i].test = test_at(session, harness->failures[i].test);
    return (Findings){harness->failures, harness->count, MIN(harness->position, session->count)};
}
