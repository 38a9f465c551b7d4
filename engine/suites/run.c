#include "base/store.h"
#include "engine/abstract/stream.h"
#include "engine/describe.h"
#include "engine/suites/commands.h"
#include "engine/suites/origin.h"
#include "engine/suites/running/forge.h"
#include "engine/suites/running/harness.h"
#include "reports/document.h"
#include "reports/render.h"

enum { MOST_HANGS = 3, TRACED_FAILURES = 20 };

static bool choose_driver(Arena *arena, const Request *request, json_t *document, Driver *driver,
                          Diagnostics *diagnostics) {
    if (request->program) {
        *driver = driver_of_program(request->program);
        json_object_set_new(document, "program", json_text(request->program));
        return true;
    }
    GPtrArray *words = arena_list(arena);
    for (guint i = 0; i < request->sources->len; i++) {
        const char *path = request->sources->pdata[i];
        const Source *source = source_read(arena, (FileName){path, NOWHERE}, diagnostics);
        if (!source)
            return false;
        document_add_input(document, path, source->sha256);
        g_ptr_array_add(words, arena_printf(arena, "%s%s", *path == '-' || *path == '@' ? "./" : "", path));
    }
    const Forge *forge = forge_new(arena, request->cflags, diagnostics);
    const char *object = forge ? forge_link(arena, forge, "controller", words, diagnostics) : NULL;
    *driver = driver_of_library(object);
    return object;
}

static json_t *describe_failure(const Suite *suite, const Failure *failure, bool traced) {
    static const char *const KINDS[] = {"differs", "crashed", "hung"};
    json_t *described = json_pack(
        "{s:o, s:i, s:s, s:o}", "test", json_count(failure->test + 1ULL), "step", failure->step, "kind",
        KINDS[failure->unstarted ? MISHAP_CRASHED : failure->mishap], "message", json_text(failure->remark));
    g_autoptr(json_t) steps = json_array();
    for (uint32_t i = 0; traced && i < failure->step; i++)
        json_array_append_new(steps, suite_describe_step(suite, suite_start(suite, failure->test) + i));
    if (traced)
        json_object_set(described, "steps", steps);
    return described;
}

static int by_step(const void *a, const void *b) {
    const Failure *left = a, *right = b;
    return left->step != right->step ? (left->step > right->step) - (left->step < right->step)
                                     : (left->test > right->test) - (left->test < right->test);
}

// Those that fail soonest come first, as they are the easiest to follow.
static void describe_findings(Arena *arena, const Suite *suite, Findings findings, json_t *document) {
    Failure *sorted = arena_copy(arena, findings.failures, findings.count * sizeof(Failure));
    qsort(sorted, findings.count, sizeof(Failure), by_step);
    json_t *failures = json_array();
    uint32_t begun = 0;
    for (uint32_t i = 0; i < findings.count; i++) {
        json_array_append_new(failures, describe_failure(suite, &sorted[i], i < TRACED_FAILURES));
        begun += sorted[i].unstarted;
    }
    json_object_update_new(document, json_pack("{s:o, s:i, s:o, s:o}", "passed",
                                               json_count(findings.run + begun - findings.count), "failed",
                                               findings.count, "not_run",
                                               json_count(suite_tests(suite) - findings.run - begun),
                                               "failures", failures));
}

static bool write_junit(const char *path, const json_t *document, Diagnostics *diagnostics) {
    g_autoptr(GString) text = g_string_new(NULL);
    renderer_find("junit", "run")(document, &(View){0}, text);
    return document_spares(document, path, diagnostics) &&
           store_write_bytes(path, text->str, text->len, diagnostics);
}

static Outcome run_abstract(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Tour *tour = stream_open(arena, request, diagnostics);
    Session limits = {
        .patience = (double)request->timeout, .most_failures = UINT32_MAX, .most_hangs = MOST_HANGS};
    if (!tour || !choose_driver(arena, request, tour->document, &limits.driver, diagnostics))
        return (Outcome){0};
    limits.driver.renewable = !request->program; // the stream checks any failure in a worker of its own
    Outcome outcome = stream_run(arena, tour, &limits, diagnostics);
    if (outcome.document && request->junit && !write_junit(request->junit, outcome.document, diagnostics))
        json_decref(g_steal_pointer(&outcome.document));
    return outcome;
}

Outcome run_suite(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    if (request->header) {
        (void)fputs(controller_header(), stdout);
        return OUTCOME_PRINTED;
    }
    if (!request->program == !request->sources->len) {
        diagnose_error(diagnostics, NOWHERE,
                       "name the implementation, either with --source FILE.c or with --program COMMAND");
        return (Outcome){0};
    }
    if (request->abstract)
        return run_abstract(arena, request, diagnostics);
    const Origin *origin = origin_open(arena, request, "run", diagnostics);
    const Suite *suite = origin ? origin_suite(arena, origin, request, diagnostics) : NULL;
    Session session = {suite, .patience = (double)request->timeout, .most_failures = UINT32_MAX,
                       .most_hangs = MOST_HANGS};
    if (!suite || !choose_driver(arena, request, origin->document, &session.driver, diagnostics))
        return (Outcome){0};
    session.table = suite->table;
    const Findings findings = harness_run(harness_new(arena, suite_tests(suite)), &session, 1);
    if (findings.count && !findings.run) {
        diagnose_error(diagnostics, NOWHERE, "the implementation cannot start: %s",
                       findings.failures->remark);
        return (Outcome){0};
    }
    describe_findings(arena, suite, findings, origin->document);
    if (request->junit && !write_junit(request->junit, origin->document, diagnostics))
        return (Outcome){0};
    return (Outcome){json_incref(origin->document), .finding = findings.count > 0};
}
