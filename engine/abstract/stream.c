// To start a worker takes longer than a route's tests do. So where the driver allows, the routes of a batch
// share one, until anything fails. That batch is then run again, and from there on each route has its own.
#include "engine/abstract/stream.h"

#include "engine/abstract/combinations.h"
#include "engine/describe.h"
#include "reports/document.h"

enum { BATCH_TESTS = 1 << 14, BATCH_STEPS = 1 << 15, KEPT_FAILURES = 10 };

// Of one abstract test.
typedef struct Score {
    uint64_t passed;
    uint64_t failed;
    uint64_t in_preamble; // of those that failed
    json_t *failures;     // the first few
} Score;

// One route's tests in a batch.
typedef struct Share {
    const RouteCases *route;
    Suite *suite;
    Case **cases; // of each test
} Share;

typedef struct Stream {
    const Tour *tour;
    Session limits; // its `most_hangs` is what is left of them
    Harness *harness;
    Score *scores;
    Diagnostics *diagnostics;
    const RouteCases *route; // in hand
    Arena *batch;            // owns the suites; NULL while there are none
    Share shares[ROUTES_AT_ONCE];
    uint32_t share_count;
    Case **cases;
    size_t tests;
    size_t steps;
} Stream;

Tour *stream_open(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    if (request->suite || (request->operand && request->project)) {
        diagnose_error(diagnostics, NOWHERE, "--abstract takes the place of a suite; name only the project");
        return NULL;
    }
    Request *shifted = arena_copy(arena, request, sizeof *request);
    shifted->project = request->operand ? request->operand : request->project;
    return tour_open(arena, shifted, request->abstract, "run", diagnostics);
}

static json_t *describe_failure(const Share *share, const Failure *failure) {
    static const char *const KINDS[] = {"differs", "crashed", "hung"};
    g_autoptr(Arena) arena = arena_new();
    const Suite *suite = share->suite;
    const Case *item = share->cases[failure->test], *at = item;
    const size_t start = suite_start(suite, failure->test);
    while (at->prior && at->length > failure->step)
        at = at->prior;
    json_t *steps = json_array();
    for (size_t step = start; step < start + failure->step; step++)
        json_array_append_new(steps, suite_describe_step(suite, step));
    return json_pack("{s:o, s:o, s:o, s:s?, s:i, s:s, s:o, s:o}", "route", json_text(share->route->name),
                     "binding", json_text(item->binding), "inputs",
                     json_text(combination_text(arena, item, suite_inputs(suite, start + item->length - 1))),
                     "preamble", at == item ? NULL : at->pattern->test->name.text, "step", failure->step,
                     "kind", KINDS[failure->mishap], "message", json_text(failure->remark), "steps", steps);
}

// A failure in the test's own step says more than one in its preamble, and takes the place of such a one.
static void keep_failure(const Stream *stream, const Share *share, const Failure *failure) {
    const Case *item = share->cases[failure->test];
    Score *score = &stream->scores[item->pattern->index];
    const bool early = item->prior && failure->step < item->length;
    const uint64_t own = score->failed - score->in_preamble;
    if ((early ? score->failed : own) < KEPT_FAILURES) {
        json_array_insert_new(score->failures, early ? score->failed : own, describe_failure(share, failure));
        (void)json_array_remove(score->failures, KEPT_FAILURES);
    }
    score->failed++;
    score->in_preamble += early;
}

static void note_findings(const Stream *stream, const Share *share, Findings findings) {
    uint32_t noted = 0;
    for (size_t test = 0; test < findings.run; test++) {
        if (noted < findings.count && findings.failures[noted].test == test) {
            keep_failure(stream, share, &findings.failures[noted++]);
        } else {
            stream->scores[share->cases[test]->pattern->index].passed++;
            share->cases[test]->exercised = true;
        }
    }
    g_assert(noted == findings.count);
}

static Session session_of(const Stream *stream, const Share *share) {
    Session session = stream->limits;
    session.suite = share->suite;
    session.table = share->suite->table;
    return session;
}

static bool run_alone(Stream *stream, const Share *share) {
    const Session session = session_of(stream, share);
    const Findings findings = harness_run(stream->harness, &session, 1);
    if (findings.count && findings.failures[findings.count - 1].unstarted)
        return diagnose_error(stream->diagnostics, NOWHERE,
                              "the implementation cannot start for route '%s': %s", share->route->name,
                              findings.failures[findings.count - 1].remark);
    note_findings(stream, share, findings);
    stream->limits.most_hangs -= MIN(findings.hangs, stream->limits.most_hangs);
    return true;
}

static bool passes_together(const Stream *stream) {
    Session sessions[ROUTES_AT_ONCE];
    for (uint32_t i = 0; i < stream->share_count; i++) {
        sessions[i] = session_of(stream, &stream->shares[i]);
        sessions[i].most_failures = 1;
        sessions[i].decisive = true;
    }
    return !harness_run(stream->harness, sessions, stream->share_count).count;
}

static bool flush(Stream *stream) {
    const bool shared = stream->limits.driver.renewable && stream->share_count > 1;
    const bool passed = shared && passes_together(stream);
    if (shared && !passed)
        stream->limits.driver.renewable = false;
    bool going = true;
    for (const Share *share = stream->shares; going && share < stream->shares + stream->share_count;
         share++) {
        if (passed)
            note_findings(stream, share, (Findings){.run = suite_tests(share->suite)});
        else
            going = run_alone(stream, share);
    }
    g_clear_pointer(&stream->batch, arena_free);
    stream->tests = stream->steps = stream->share_count = 0;
    return going;
}

static bool add_test(Case *item, const uint8_t *inputs, void *data) {
    Stream *stream = data;
    if (!stream->limits.most_hangs)
        return true;
    if (!stream->batch)
        stream->batch = arena_new();
    if (!stream->share_count || stream->shares[stream->share_count - 1].route != stream->route)
        stream->shares[stream->share_count++] = (Share){
            stream->route, suite_like(stream->batch, stream->route->suite), stream->cases + stream->tests};
    case_add_test(item, inputs, stream->shares[stream->share_count - 1].suite);
    stream->cases[stream->tests++] = item;
    stream->steps += item->length;
    return (stream->tests < BATCH_TESTS && stream->steps < BATCH_STEPS) || flush(stream);
}

static bool run_routes(const GPtrArray *routes, void *data, Diagnostics *diagnostics G_GNUC_UNUSED) {
    Stream *stream = data;
    for (guint r = 0; r < routes->len; r++) {
        const RouteCases *route = stream->route = routes->pdata[r];
        for (guint i = 0; i < route->cases->len; i++)
            if (case_runs(route->cases->pdata[i]) &&
                !combinations_visit(route->cases->pdata[i], route->suite->inputs.width, stream->tour->all,
                                    add_test, stream))
                return false;
    }
    return flush(stream);
}

static void add_counts(json_t *object, const Score *score, uint64_t instances) {
    g_assert(score->passed + score->failed <= instances);
    json_object_update_new(object, json_pack("{s:o, s:o, s:o, s:o}", "passed", json_count(score->passed),
                                             "failed", json_count(score->failed), "failed_in_preamble",
                                             json_count(score->in_preamble), "not_run",
                                             json_count(instances - score->passed - score->failed)));
}

Outcome stream_run(Arena *arena, Tour *tour, const Session *limits, Diagnostics *diagnostics) {
    const guint count = tour->plot.patterns->len;
    Stream stream = {tour,
                     *limits,
                     harness_new(arena, BATCH_TESTS),
                     ARENA_ARRAY(arena, Score, count),
                     diagnostics,
                     .cases = ARENA_ARRAY(arena, Case *, BATCH_TESTS)};
    for (guint i = 0; i < count; i++)
        stream.scores[i].failures = arena_json(arena, json_array());
    if (!tour_routes(tour, run_routes, &stream, diagnostics))
        return (Outcome){0};
    const json_t *abstract = json_object_get(tour->document, "abstract");
    Score total = {0};
    for (guint i = 0; i < count; i++) {
        json_t *test = json_array_get(json_object_get(abstract, "tests"), i);
        add_counts(test, &stream.scores[i], tour->census[i].instances);
        json_object_set(test, "failures", stream.scores[i].failures);
        total.passed += stream.scores[i].passed;
        total.failed += stream.scores[i].failed;
        total.in_preamble += stream.scores[i].in_preamble;
    }
    const uint64_t instances = field_count(abstract, "test_count");
    add_counts(tour->document, &total, instances);
    return (Outcome){json_incref(tour->document), total.passed < instances || tour_falls_short(tour)};
}
