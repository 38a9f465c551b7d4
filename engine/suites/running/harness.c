#include "engine/suites/running/harness.h"

#include "engine/suites/running/worker.h"

#include <errno.h>
#include <setjmp.h>

// Where the session in hand has got to.
typedef struct Standing {
    size_t test;
    uint32_t step;
    uint32_t failures;
    uint32_t hangs;
    bool started;
    bool unstartable;
} Standing;

// Shared with the worker, which writes it as it goes.
struct Harness {
    volatile uint64_t pulse;
    volatile uint32_t session;
    volatile Standing now;
    size_t run;
    jmp_buf *escape; // in the worker
    uint32_t count;
    Failure failures[];
};

Harness *harness_new(Arena *arena, size_t most_failures) {
    return worker_share(arena, sizeof(Harness) + (most_failures + 1) * sizeof(Failure));
}

typedef struct Job {
    Harness *harness;
    const Session *sessions;
    uint32_t count;
} Job;

// Ends the test in hand, or the session if that has not started.
static Failure *record(Harness *harness, Mishap mishap, const char *remark) {
    Failure *failure = &harness->failures[harness->count++];
    *failure = (Failure){mishap, !harness->now.started, harness->session, (uint32_t)harness->now.test,
                         .step = harness->now.step};
    g_strlcpy(failure->remark, remark, REMARK_SIZE);
    harness->now.failures++;
    harness->now.test += harness->now.started;
    harness->now.unstartable = !harness->now.started;
    return failure;
}

void harness_abandon(Harness *harness, const char *remark) {
    record(harness, MISHAP_HUNG, remark);
    longjmp(*harness->escape, 1);
}

static bool is_over(const Harness *harness, const Session *session) {
    return harness->now.test >= suite_tests(session->suite) || harness->now.unstartable ||
           harness->now.failures >= session->most_failures || harness->now.hangs >= session->most_hangs;
}

// Moves past the sessions that are over.
static bool has_work(const Job *job) {
    Harness *harness = job->harness;
    while (harness->session < job->count && is_over(harness, &job->sessions[harness->session])) {
        harness->run = harness->now.test;
        harness->now = (Standing){0};
        harness->session++;
    }
    harness->now.started = false;
    return harness->session < job->count && !(job->sessions->decisive && harness->count);
}

// False if the implementation is gone.
static bool run_test(Harness *harness, const Session *session, Pool *pool, void *running) {
    const Suite *suite = session->suite;
    harness->now.step = 0;
    pool->misuse = NULL;
    pool_clear(pool);
    session->driver.reset(running);
    if (session->choose)
        harness->now.test = session->choose(running, harness->now.test);
    const size_t test = harness->now.test;
    if (test == suite_tests(suite))
        return true;
    for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
        harness->pulse++;
        harness->now.step++;
        pool->inputs = suite_inputs(suite, step);
        const char *gone = session->driver.step(running);
        if (gone) {
            record(harness, MISHAP_CRASHED, gone);
            return false;
        }
        if (pool_agrees(pool, suite_outputs(suite, step)))
            continue;
        Failure *failure = record(harness, MISHAP_DIFFERS, "");
        if (!session->terse)
            pool_explain(pool, suite_outputs(suite, step), failure->remark);
        return true;
    }
    harness->now.test++;
    return true;
}

static void run_session(Arena *arena, Harness *harness, const Session *session) {
    jmp_buf escape;
    harness->escape = &escape;
    if (setjmp(escape))
        return;
    Pool *pool = pool_new(arena, session->suite, session->table);
    const char *reason = "";
    void *running = session->driver.start(arena, session->driver.setting, pool, &reason);
    if (!running) {
        record(harness, MISHAP_CRASHED, reason);
        return;
    }
    harness->now.started = true;
    while (!is_over(harness, session))
        if (!run_test(harness, session, pool, running))
            return;
    if (session->choose)
        session->choose(running, suite_tests(session->suite));
}

static void run_sessions(void *data) {
    const Job *job = data;
    for (bool more = true; more;) {
        const Session *session = &job->sessions[job->harness->session];
        Arena *arena = arena_new(); // the last one lasts as long as the worker
        run_session(arena, job->harness, session);
        more = session->driver.renewable && has_work(job);
        if (more)
            arena_free(arena);
    }
}

Findings harness_run(Harness *harness, const Session *sessions, uint32_t count) {
    g_autoptr(Arena) scratch = arena_new();
    Job job = {harness, sessions, count};
    const Worker worker = {run_sessions,    &job, &harness->pulse, sessions->patience, sessions->memory,
                           sessions->silent};
    Findings findings = {.failures = harness->failures};
    harness->session = harness->count = 0;
    harness->now = (Standing){0};
    while (has_work(&job)) {
        int status = 0;
        const Ending ending = worker_run(&worker, &status);
        if (ending == ENDING_UNSTARTED)
            record(harness, MISHAP_CRASHED, g_strerror(findings.error = errno));
        else if (ending == ENDING_RETURNED || harness->session == count ||
                 is_over(harness, &sessions[harness->session]))
            continue;
        else if (ending == ENDING_HUNG)
            record(harness, MISHAP_HUNG,
                   arena_printf(scratch, "it did not answer within %g s", sessions->patience));
        else
            record(harness, MISHAP_CRASHED, worker_death_text(scratch, status));
        harness->now.hangs += ending == ENDING_HUNG;
        findings.hangs += ending == ENDING_HUNG;
    }
    findings.count = harness->count;
    findings.run = harness->run;
    return findings;
}
