#include "engine/suites/blueprint.h"
#include "engine/suites/files/files.h"
#include "engine/suites/origin.h"
#include "tests/support/support.h"

SUITE(abstract);

#define ROUTES_TESTS ROOT "/examples/controllers/routes.tests"
#define GENERIC ROOT "/examples/controllers/generic.c"
#define RUN "run --abstract " ROUTES_TESTS " " EIGHT_ROUTES

static const json_t *test_named(const json_t *document, const char *name) {
    return find_item(json_object_get(json_object_get(document, "abstract"), "tests"), "name", name);
}

static uint64_t instances(const json_t *document, const char *name) {
    return field_count(test_named(document, name), "instances");
}

static json_t *instantiate(const char *tests, const char *options, int status) {
    put("t.tests", tests);
    return wheeltap_json(TEXT("instantiate t.tests " EIGHT_ROUTES " %s", options), status);
}

// Writes the generic controller to c.c, with one change.
static void put_controller(const char *before, const char *after) {
    g_autoptr(GString) text = g_string_new(contents(GENERIC));
    cr_assert_eq(g_string_replace(text, before, after, 0), 1);
    put("c.c", text->str);
}

// Route 7 has 2 sections, 1 point, 2 protecting signals and 3 conflicting routes. Each of those routes has 3
// states that allow the route and 2 that do not.
Test(abstract, instances_are_as_many_as_counted_by_hand) {
    const json_t *one = wheeltap_json("instantiate " ROUTES_TESTS " " EIGHT_ROUTES " --route 7", 0);
    cr_assert_eq(instances(one, "set_at_once"), 1 + 3 * 2 + 1);
    cr_assert_eq(instances(one, "allocate"), 1 + 2);
    cr_assert_eq(instances(one, "refuse"), 2 * 2 + 3 * 2 + 3 * 2);
    cr_assert_eq(instances(one, "hold_under_the_train"), 2 + 1);
    cr_assert_eq(instances(one, "stop_when_disturbed_under_a_train"), (2 + 1 + 2) + (1 + 2));
    const json_t *all =
        wheeltap_json("instantiate " ROUTES_TESTS " " EIGHT_ROUTES " --route 7 --combinations all", 0);
    cr_assert_eq(instances(all, "set_at_once"), 27UL * 2);
    cr_assert_eq(instances(all, "allocate"), 8 - 1);
    cr_assert_eq(instances(all, "refuse"), 16 * 125 - 27);
}

// The model has no part in the expected outputs, so it is a second opinion on each of them.
static void assert_model_agrees(const char *route, const char *options) {
    Arena *arena = scratch_arena();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const json_t *document = wheeltap_json(
        TEXT("instantiate " ROUTES_TESTS " " EIGHT_ROUTES " --route %s --output s.json %s", route, options),
        0);
    const Suite *suite =
        suite_read_json(arena, source_read(arena, (FileName){"s.json", NOWHERE}, diagnostics), diagnostics);
    const char *text = wheeltap(TEXT("generate " EIGHT_ROUTES " --route %s --format model", route)).out;
    const Model *model = model_read(arena, source_from_text(arena, "model", text), diagnostics);
    cr_assert_eq(suite_tests(suite), field_count(json_object_get(document, "abstract"), "test_count"));
    cr_assert_eq(suite_steps(suite), field_count(json_object_get(document, "abstract"), "step_count"));
    cr_assert_eq(suite->outputs.width, model->outputs.width);
    double *inputs = ARENA_ARRAY(arena, double, ports_count(&model->inputs));
    for (size_t test = 0; test < suite_tests(suite); test++) {
        uint8_t *outputs = arena_zero(arena, suite->outputs.width);
        uint32_t mode = 0;
        for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
            for (uint32_t i = 0; i < ports_count(&model->inputs); i++)
                inputs[i] = port_get(ports_find(&suite->inputs, ports_at(&model->inputs, i)->name),
                                     suite_inputs(suite, step));
            mode = model_step(model, mode, inputs, outputs);
            if (memcmp(outputs, suite_outputs(suite, step), suite->outputs.width) != 0)
                cr_assert_fail("route %s, test %zu", route, test + 1);
        }
    }
}

Test(abstract, each_routes_model_agrees_with_every_step) {
    for (int route = 1; route <= 8; route++)
        assert_model_agrees(TEXT("%d", route), "");
    assert_model_agrees("7", "--combinations all");
}

Test(abstract, written_suites_run_as_they_are) {
    const json_t *document = wheeltap_json("instantiate " ROUTES_TESTS " " EIGHT_ROUTES " --output all", 0);
    cr_assert_eq(field_size(document, "written"), 8);
    assert_has(contents("all/route-7.json"),
               "\"test\": \"idle\", \"binding\": \"\", \"first\": 1, \"last\": 8");
    cr_assert_eq(wheeltap("run all/route-7.json --source " ROOT "/examples/controllers/route7.c").status, 0);
    put("mine.json", "{}");
    assert_refused("instantiate " ROUTES_TESTS " " EIGHT_ROUTES " --route 7 --output mine.json",
                   "is not a suite");
}

static void assert_all_pass(const char *project) {
    const json_t *document =
        wheeltap_json(TEXT("run --abstract " ROUTES_TESTS " %s --source " GENERIC, project), 0);
    const json_t *abstract = json_object_get(document, "abstract");
    cr_assert_eq(field_count(document, "passed"), field_count(abstract, "test_count"));
    for (size_t i = 0; i < field_size(abstract, "tests"); i++)
        cr_assert_gt(field_count(field_item(abstract, "tests", i), "passed"), 0);
}

Test(abstract, the_shipped_tests_pass_on_eight_routes) {
    assert_all_pass(EIGHT_ROUTES);
    assert_all_pass(EIGHT_ROUTES " --route 5 --combinations all"); // takes many batches
}

Test(abstract, the_shipped_tests_pass_on_carlisle) {
    NEEDS_SHARED();
    assert_all_pass(ROOT "/examples/carlisle " CARLISLE_DATA);
}

Test(abstract, a_failure_names_its_test_and_binding) {
    put_controller("hold(rear++, false);", "if (rear++ != 1) hold(rear - 1, false);");
    const json_t *document = wheeltap_json(RUN " --source c.c --junit r.xml", 1);
    const json_t *test = test_named(document, "release_behind_the_train");
    cr_assert_eq(field_count(test, "failed"), 4); // routes 1, 2, 5 and 6 have a third section
    const json_t *failure = field_item(test, "failures", 0);
    cr_assert(field_is(failure, "route", "1") && field_is(failure, "binding", "i = 2"));
    assert_has(field_text(failure, "message"), "t11_lock is 1, expected 0");
    cr_assert_eq(field_count(document, "failed") - field_count(document, "failed_in_preamble"), 4);
    cr_assert(field_is(field_item(test_named(document, "release_the_route"), "failures", 0), "preamble",
                       "release_behind_the_train"));
    assert_has(contents("r.xml"),
               "<failure message=\"4 of 12 instances failed\">route 1, i = 2: t11_lock is 1");
    assert_has(wheeltap(RUN " --source c.c").out, "✗ release_behind_the_train, route 1, i = 2:");
}

Test(abstract, a_failure_names_the_failing_input) {
    put_controller("state == ALLOCATING || state == LOCKED", "state == LOCKED");
    const json_t *test = test_named(wheeltap_json(RUN " --route 7 --source c.c", 1), "refuse");
    cr_assert_eq(field_count(test, "failed"), 3);
    cr_assert_str_eq(field_text(field_item(test, "failures", 0), "inputs"), "route_1=ALLOCATING");
}

Test(abstract, after_three_hangs_the_rest_is_not_run_and_covers_nothing) {
    const json_t *document = wheeltap_json(RUN " --program 'sleep 30' --timeout 1", 1);
    cr_assert_eq(field_count(document, "failed"), 3);
    cr_assert_eq(field_count(document, "passed"), 0);
    cr_assert_eq(field_count(document, "not_run") + 3,
                 field_count(json_object_get(document, "abstract"), "test_count"));
    cr_assert_eq(field_count(find_item(json_object_get(document, "coverage"), "column", "path"), "exercised"),
                 0);
}

Test(abstract, a_controller_that_cannot_be_unloaded_gets_a_worker_for_each_route) {
    assert_all_pass(EIGHT_ROUTES " --cflag=-Wl,-z,nodelete");
}

Test(abstract, an_exposed_state_is_checked) {
    put("t.tests", TEXT("expose mode\n%s", contents(ROUTES_TESTS)));
    const char *run = "run --abstract t.tests " EIGHT_ROUTES " --source c.c";
    put_controller("    mode = next;", "    mode = next; wheeltap_write(wheeltap_output(\"mode\"), next);");
    cr_assert_eq(field_count(wheeltap_json(run, 0), "failed"), 0);
    put_controller(
        "    mode = next;",
        "    mode = next; wheeltap_write(wheeltap_output(\"mode\"), next == MARKED ? FREE : next);");
    assert_has(field_text(field_item(test_named(wheeltap_json(run, 1), "refuse"), "failures", 0), "message"),
               "mode is FREE, expected MARKED");
}

Test(abstract, gaps_are_reported) {
    const json_t *document =
        instantiate("state A, B(n), C\n"
                    "test none [for] s : the_signals & bfalse [from] A [when] act(s) = GO [to] C\n"
                    "test torn [from] A [given] cancel = TRUE [when] cancel = FALSE [to] C\n"
                    "test in [from] A [when] request = TRUE [to] B(2)\n"
                    "test on [from] B(size(the_path)) [when] request = TRUE\n",
                    "", 1);
    cr_assert(!instances(document, "none") && !instances(document, "torn"));
    cr_assert_eq(instances(document, "on"), 4);
    assert_json(json_object_get(json_object_get(document, "abstract"), "unreached"),
                "[{'state':'B','routes':['1','2','5','6'],'example':'B(3)'},{'state':'C','routes':[]}]");
    const char *text = wheeltap("instantiate t.tests " EIGHT_ROUTES).out;
    assert_has(text, "The test none has no instance.");
    assert_has(text, "Nothing reaches the state C.");
}

// Only routes 1, 2, 5 and 6 have a section that is neither first nor last.
Test(abstract, coverage_counts_only_the_values_that_are_named) {
    const json_t *rows = json_object_get(
        instantiate("state A\ntest ends [from] A [when] occ({first(the_path), last(the_path)}) = TRUE\n"
                    "test own [for] the_route : {7} & b : {dst(the_route)} [from] A [when] act(b) = GO\n",
                    "", 0),
        "coverage");
    assert_json(find_item(rows, "column", "path"),
                "{'column':'path','cells':8,'empty':0,'exercised':4,'partly':4,'missed':['1','2','5','6']}");
    cr_assert_eq(field_count(find_item(rows, "column", "dst"), "exercised"), 1);
    assert_json(find_item(rows, "column", "plus"),
                "{'column':'plus','cells':5,'empty':3,'exercised':0,'partly':0}");
}

Test(abstract, too_many_combinations_are_refused_before_anything_is_written) {
    put("t.tests",
        "state A\ntest wide [from] A [when] occ(ran(the_path) \\/ other_sections) : {TRUE, FALSE} &\n"
        "route(the_conflicts \\/ other_routes) /= FREE & act(other_signals \\/ the_signals) : {HALT, GO}\n");
    assert_refused("instantiate t.tests " EIGHT_ROUTES " --combinations all --output out",
                   "use --combinations one-failing");
    cr_assert(!g_file_test("out", G_FILE_TEST_EXISTS));
}

Test(abstract, bad_files_are_refused_with_place_and_cause) {
    static const char *const CASES[][2] = {
        {"", "this file has no test"},
        {"test t\n [form] A", "t.tests:3:3: error: there is no section [form]"},
        {"test t [when] cancel = TRUE", "t.tests:2:6: error: the test 't' has no [from]"},
        {"test t [from] A", "has no stimulus"},
        {"test t [from] A [from] A", "has a [from] already"},
        {"define d == 1\n[from] A", "belongs to no test"},
        {"test t [from] A [when] cancel = TRUE\ntest t", "two tests named 't'"},
        {"test t [from] Z [when] cancel = TRUE", "t.tests:2:15: error: there is no state 'Z'"},
        {"test t [from] B [when] cancel = TRUE", "takes an argument"},
        {"test t [from] A [when] cancle = TRUE", "did you mean 'cancel'?"},
        {"test t [from] A [when] cancel = GO", "which has FALSE, TRUE"},
        {"test t [from] A [when] error = TRUE", "belongs in [then]"},
        {"test t [from] A [when] cancel = TRUE or request = TRUE", "conditions joined by '&'"},
        {"test t [from] A [when] occ(the_path) = TRUE", "takes an element or a set of them"},
        {"test t [from] A [when] occ(the_path(3)) = TRUE", "in the test 't' for route '3'"},
        {"test t [from] A [when] occ(the_entry) = TRUE", "has no port 'mb10_occ'"},
        {"test t [from] A [when] cancel = TRUE [then] show(the_entry) /= GO", "exactly one value"},
        {"test t [from] A [when] cancel = TRUE [then] error = TRUE & error = FALSE", "two values of 'error'"},
        {"test t [for] 1 [from] A [when] cancel = TRUE", "expected 'name : set'"},
        {"expose error\ntest t [from] A [when] cancel = TRUE", "has an output 'error' already"},
        {"test t [from] A [when] cancel = TRUE /* open", "never closed"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        put("t.tests", TEXT("state A, B(n)\n%s", CASES[i][0]));
        assert_refused("instantiate t.tests " EIGHT_ROUTES, CASES[i][1]);
    }
}

Test(abstract, the_shipped_tests_notice_a_cancellation_that_is_ignored) {
    put_controller("case MARKED: return cancelled()", "case MARKED: return false");
    cr_assert_eq(field_count(test_named(wheeltap_json(RUN " --source c.c", 1), "stay_free"), "failed"), 8);
}
