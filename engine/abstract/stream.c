#include "engine/abstract/stream.h"

#include "engine/abstract/combinations.h"
#include "engine/describe.h"
#include "reports/document.h"

enum { BATCH_TESTS = 4096, BATCH_STEPS = 1 << 15, KEPT_FAILURES = 10 };

// Of one abstract test.
typedef struct Score {
    uint64_t passed;
    uint64_t failed;
    uint64_t in_preamble; // of those that failed
    json_t *failures;     // the first few
} Score;

typedef struct Stream {
    const Tour *tour;
    Session session; // its `most_hangs` is what is left of them
    Harness *harness;
    Score *scores;
    const RouteCases *route;
    Case **batch; // the case of each test in the route's suite
    Diagnostics *diagnostics;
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

static json_t *describe_failure(const Stream *stream, const Failure *failure) {
    static const char *const KINDS[] = {"differs", "crashed", "hung"};
    g_autoptr(Arena) arena = arena_new();
    const Suite *suite = stream->route->suite;
    const Case *item = stream->batch[failure->test], *at = item;
    const size_t start = suite_start(suite, failure->test);
    while (at->prior && at->length > failure->step)
        at = at->prior;
    json_t *steps = json_array();
    for (size_t step = start; step < start + failure->step; step++)
        json_array_append_new(steps, suite_describe_step(suite, step));
    return json_pack("{s:o, s:o, s:o, s:s?, s:i, s:s, s:o, s:o}", "route", json_text(stream->route->name),
                     "binding", json_text(item->binding), "inputs",
                     json_text(combination_text(arena, item, suite_inputs(suite, start + item->length - 1))),
                     "preamble", at == item ? NULL : at->pattern->test->name.text, "step", failure->step,
                     "kind", KINDS[failure->mishap], "message", json_text(failure->remark), "steps", steps);
}

// A failure in the test's own step says more than one in its preamble, and takes the place of such a one.
static void keep_failure(const Stream *stream, const Failure *failure) {
    const Case *item = stream->batch[failure->test];
    Score *score = &stream->scores[item->pattern->index];
    const bool early = item->prior && failure->step < item->length;
    const uint64_t own = score->failed - score->in_preamble;
    if ((early ? score->failed : own) < KEPT_FAILURES) {
        json_array_insert_new(score->failures, early ? score->failed : own,
                              describe_failure(stream, failure));
        (void)json_array_remove(score->failures, KEPT_FAILURES);
    }
    score->failed++;
    score->in_preamble += early;
}

static bool flush(Stream *stream) {
    Suite *suite = stream->route->suite;
    if (!suite_tests(suite))
        return true;
    stream->session.count = suite_tests(suite);
    const Findings findings = harness_run(stream->harness, &stream->session);
    const Failure *failure = findings.failures, *end = failure + findings.count;
    if (findings.count && end[-1].mishap == MISHAP_UNSTARTED)
        return diagnose_error(stream->diagnostics, NOWHERE,
                              "the implementation cannot start for route '%s': %s", stream->route->name,
                              end[-1].remark);
    for (size_t test = 0; test < findings.run; test++) {
        if (failure < end && failure->test == test) {
            keep_failure(stream, failure++);
        } else {
            stream->scores[stream->batch[test]->pattern->index].passed++;
            stream->batch[test]->exercised = true;
        }
    }
    g_assert(failure == end);
    for (failure = findings.failures; failure < end; failure++)
        stream->session.most_hangs -= failure->mishap == MISHAP_HUNG;
    g_array_set_size(suite->starts, 1);
    g_array_set_size(suite->steps, 0);
    return true;
}

static bool add_test(Case *item, const uint8_t *inputs, void *data) {
    Stream *stream = data;
    Suite *suite = stream->route->suite;
    if (!stream->session.most_hangs)
        return true;
    stream->batch[suite_tests(suite)] = item;
    case_add_test(item, inputs, suite);
    return (suite_tests(suite) < BATCH_TESTS && suite_steps(suite) < BATCH_STEPS) || flush(stream);
}

static bool run_route(Arena *arena G_GNUC_UNUSED, RouteCases *route, uint64_t steps G_GNUC_UNUSED, void *data,
                      Diagnostics *diagnostics G_GNUC_UNUSED) {
    Stream *stream = data;
    stream->route = route;
    stream->session.suite = route->suite;
    stream->session.table = route->suite->table;
    for (guint i = 0; i < route->cases->len; i++)
        if (case_runs(route->cases->pdata[i]) &&
            !combinations_visit(route->cases->pdata[i], route->suite->inputs.width, stream->tour->all,
                                add_test, stream))
            return false;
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
                     .batch = ARENA_ARRAY(arena, Case *, BATCH_TESTS),
                     .diagnostics = diagnostics};
    for (guint i = 0; i < count; i++)
        stream.scores[i].failures = arena_json(arena, json_array());
    if (!tour_routes(tour, run_route, &stream, diagnostics))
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
