#include "tests/support/scores.h"

SUITE(jury);

#define ROUTE_7 EIGHT_ROUTES " --route 7"
#define ROUTE7_C ROOT "/examples/controllers/route7.c"
#define GENERIC_C ROOT "/examples/controllers/generic.c"

static const char LAMP[] = "input press : BOOL\noutput lit : BOOL\n"
                           "state OFF set lit = FALSE when press goto ON\n"
                           "state ON set lit = TRUE\n";

// A controller of c.model whose `body` starts on line 4.
static void put_controller(const char *model, const char *body) {
    put("c.model", model);
    put("c.c", TEXT("#include <wheeltap_controller.h>\n#define IN(name) wheeltap_read(wheeltap_input(name))\n"
                    "#define OUT(name, value) wheeltap_write(wheeltap_output(name), value)\n%s",
                    body));
}

static const char *at_position(const char *text, const json_t *position) {
    for (uint64_t line = field_count(position, "line"); line > 1; line--)
        text = strchr(text, '\n') + 1;
    return text + field_count(position, "column") - 1;
}

// The exit status of `run` on the mutant, made from the report alone.
static Result run_by_hand(const char *path, const json_t *mutant, const char *arguments) {
    const char *text = contents(path);
    const json_t *splice = field_item(mutant, "splices", 0);
    put("hand.c", TEXT("%.*s%s%s", (int)(at_position(text, json_object_get(splice, "start")) - text), text,
                       field_text(splice, "replacement"), at_position(text, json_object_get(splice, "end"))));
    return wheeltap(TEXT("run %s --source hand.c --timeout 1 --format json", arguments));
}

static void assert_as_reported(const char *path, const json_t *mutant, const char *arguments) {
    const Result result = run_by_hand(path, mutant, arguments);
    const json_t *failures =
        json_object_get(arena_json(scratch_arena(), json_loads(result.out, 0, NULL)), "failures");
    const json_t *first = json_array_get(failures, 0);
    for (size_t i = 0; i < json_array_size(failures); i++)
        if (field_count(json_array_get(failures, i), "test") < field_count(first, "test"))
            first = json_array_get(failures, i);
    cr_assert_eq(result.status != 0, field_size(mutant, "killed_by") > 0, "%s", compact(mutant));
    if (!first)
        return;
    cr_assert_eq(field_count(first, "test") - 1,
                 (uint64_t)json_integer_value(field_item(mutant, "killed_by", 0)), "%s", compact(mutant));
    assert_has(field_is(mutant, "fate", "killed")    ? "differs"
               : field_is(mutant, "fate", "crashed") ? "crashed"
                                                     : "hung",
               field_text(first, "kind"));
}

Test(jury, mutants_applied_by_hand_end_as_reported_and_the_extended_suite_kills_the_rest) {
    wheeltap("generate " ROUTE_7 " --output s.json");
    const json_t *run = wheeltap_json("score s.json --source " ROUTE7_C " --extend more.json", 0);
    unsigned survivors = 0;
    for (size_t i = 0; i < field_size(run, "mutants"); i++) {
        const json_t *mutant = field_item(run, "mutants", i);
        const bool survived = field_is(mutant, "fate", "survived");
        if ((survived || i % 20 == 0) && !field_is(mutant, "fate", "timed_out"))
            assert_as_reported(ROUTE7_C, mutant, "s.json");
        if (survived)
            cr_assert_eq(run_by_hand(ROUTE7_C, mutant, "more.json").status, 1, "%s", compact(mutant));
        survivors += survived;
    }
    cr_assert_gt(survivors, 0);
    cr_assert_eq(field_count(json_object_get(run, "extended"), "detected"), survivors);
    cr_assert_eq(wheeltap("run more.json --source " ROUTE7_C).status, 0);
}

static const char LAMP_C[] = "static int on;\n"
                             "void controller_reset(void) {\n"
                             "    on = 0;\n"
                             "}\n"
                             "void controller_step(void) {\n"
                             "    if (IN(\"press\"))\n"
                             "        on = 1;\n"
                             "    OUT(\"lit\", on > 0);\n"
                             "}\n";
#define LAMP_HEAD "test,step,input press : BOOL,output lit : BOOL\n"

Test(jury, state_kept_over_a_reset_is_judged_in_the_order_of_the_suite) {
    put_controller(LAMP, LAMP_C);
    put("s.csv", LAMP_HEAD "1,1,0,0\n2,1,1,1\n3,1,0,0\n");
    const json_t *run = wheeltap_json("score s.csv --source c.c --matrix --verify --reduce less.csv", 0);
    assert_json(json_object_get(find_mutant(run, 6, "deleted on = 0;"), "killed_by"), "[2]");
    for (size_t i = 0; i < field_size(run, "mutants"); i++) {
        const json_t *mutant = field_item(run, "mutants", i);
        assert_as_reported("c.c", mutant, "s.csv");
        if (field_size(mutant, "killed_by"))
            cr_assert_eq(run_by_hand("c.c", mutant, "less.csv").status, 1, "%s", compact(mutant));
    }
}

// Only the first test reaches line 10, and only the second can show what its mutant leaves behind.
Test(jury, a_test_that_does_not_reach_a_mutant_may_still_kill_it) {
    put_controller(
        LAMP,
        "static int on, stuck;\nvoid controller_reset(void) {\n    on = stuck;\n}\n"
        "void controller_step(void) {\n    if (IN(\"press\")) {\n        stuck = 0;\n        on = 1;\n    }\n"
        "    OUT(\"lit\", on);\n}\n");
    put("s.csv", LAMP_HEAD "1,1,1,1\n2,1,0,0\n");
    assert_json(
        json_object_get(find_mutant(wheeltap_json("score s.csv --source c.c", 0), 10, "replaced 0 with 1"),
                        "killed_by"),
        "[1]");
}

Test(jury, a_killing_test_may_need_a_reset) {
    put_controller(LAMP, LAMP_C);
    put("s.csv", LAMP_HEAD "1,1,0,0\n1,2,1,1\n");
    const json_t *run = wheeltap_json("score c.model --suite s.csv --source c.c --extend more.csv", 0);
    const json_t *mutant = find_mutant(run, 6, "deleted on = 0;");
    assert_json(json_object_get(mutant, "killing_test"),
                "[{'input':{'press':'1'},'output':{'lit':'1'},'decisive':['press']},{'input':{'press':'0'},"
                "'output':{'lit':'0'},'decisive':['press'],'reset':true,'failure':'lit is 1, expected 0'}]");
    cr_assert_eq(run_by_hand("c.c", mutant, "more.csv").status, 1);
    assert_has(field_text(find_mutant(run, 11, "replaced > with !="), "proof"),
               "walk beside the original, through 2 pairs");
}

Test(jury, the_shortest_killing_test_may_be_longer_than_any_of_the_suite) {
    put_controller("input press : BOOL\noutput lit : BOOL\nstate OFF\n",
                   "static int n;\nvoid controller_reset(void) { n = 0; }\nvoid controller_step(void) {\n"
                   "    if (IN(\"press\") && n < 40)\n        n++;\n    OUT(\"lit\", n > 40);\n}\n");
    const json_t *run = wheeltap_json("score c.model --source c.c", 0);
    cr_assert_eq(field_size(find_mutant(run, 9, "replaced > with >="), "killing_test"), 40);
    cr_assert_eq(field_size(find_mutant(run, 7, "replaced < with <="), "killing_test"), 41);
    assert_fate(run, 7, "replaced 40 with 39", "equivalent");
}

Test(jury, a_walk_goes_on_for_long_where_the_original_has_an_end) {
    put_controller("input x : 0..999\noutput lit : BOOL\nstate OFF\n",
                   "static int n;\nvoid controller_reset(void) { n = 0; } // wheeltap: ignore\n"
                   "void controller_step(void) {\n    OUT(\"lit\", n / 100);\n"
                   "    n = (n + (int)IN(\"x\")) % 60; // wheeltap: ignore\n}\n");
    assert_has(
        field_text(find_mutant(wheeltap_json("score c.model --source c.c", 0), 7, "replaced 100 with 99"),
                   "proof"),
        "through 60 pairs");
}

static const char *remark_on(const char *model, const char *body, unsigned line, const char *description) {
    put_controller(model, body);
    const json_t *run = wheeltap_json("score c.model --source c.c", 0);
    assert_fate(run, line, description, "survived");
    return field_text(find_mutant(run, line, description), "remark");
}

#define DARK "input press : BOOL\noutput lit : BOOL\nstate OFF\n"
#define STEP_ON_LINE_5 "void controller_reset(void) {}\nvoid controller_step(void) "

Test(jury, hidden_state_allows_no_proof) {
    assert_has(
        remark_on(
            DARK,
            "#include <stdlib.h>\nstatic int *n;\nvoid controller_connect(void) { n = calloc(1, 4); }\n"
            "void controller_reset(void) { *n = 0; }\nvoid controller_step(void) { OUT(\"lit\", *n > 9); }\n",
            8, "replaced 9 with 10"),
        "calloc");
    assert_has(remark_on(DARK, "static _Thread_local int n; " STEP_ON_LINE_5 "{ OUT(\"lit\", n > 9); }\n", 5,
                         "replaced 9 with 10"),
               "thread-local");
}

Test(jury, inputs_that_are_not_covered_allow_no_proof) {
    assert_has(remark_on("input x : FLOAT 0..1\noutput lit : BOOL\nstate OFF\n",
                         STEP_ON_LINE_5 "{ OUT(\"lit\", IN(\"x\") > 9); }\n", 5, "replaced 9 with 10"),
               "values of the input x");
    assert_has(
        remark_on(DARK, STEP_ON_LINE_5 "{ OUT(\"lit\", IN(\"other\") > 9); }\n", 5, "replaced 9 with 10"),
        "the port other");
}

Test(jury, endless_states_and_undefined_behaviour_allow_no_proof) {
    assert_has(remark_on(DARK, "static unsigned n; " STEP_ON_LINE_5 "{ n += 1; OUT(\"lit\", n > 90000); }\n",
                         5, "replaced > with >="),
               "too many states");
    assert_has(
        remark_on(DARK, "static volatile int a[2], b[2]; " STEP_ON_LINE_5 "{ (void)a[IN(\"press\") * 1]; }\n",
                  5, "replaced 1 with 2"),
        "undefined behaviour");
}

// It has 3^30 paths, and the mutant differs on few.
Test(jury, a_long_loop_over_inputs_is_walked_to_its_end) {
    g_autoptr(GString) head = g_string_new("test,step");
    g_autoptr(GString) row = g_string_new("1,1");
    for (int i = 0; i < 30; i++) {
        g_string_append_printf(head, ",input %c%c : 0..3", 'p' + i / 10, '0' + i % 10);
        g_string_append(row, ",0");
    }
    put("s.csv", TEXT("%s,output lit : BOOL\n%s,1\n", head->str, row->str));
    put_controller(
        "", "static int at(int i) { char s[3] = {'p' + i / 10, '0' + i % 10}; return IN(s); } // wheeltap: "
            "ignore\n"
            "void controller_reset(void) {}\nvoid controller_step(void) {\n    int i = 0;\n"
            "    while (i < 30 &&\n           at(i) < 3)\n        i++;\n    OUT(\"lit\", i > 29);\n}\n");
    const json_t *run = wheeltap_json("score s.csv --source c.c", 0);
    assert_has(field_text(find_mutant(run, 9, "replaced < with !="), "proof"), "exhaustive walk");
    const json_t *step = field_item(find_mutant(run, 11, "replaced 29 with 28"), "killing_test", 0);
    cr_assert_str_eq(field_text(json_object_get(step, "input"), "r9"), "3");
}

// Merging the ways to the read of b would lose that a is read again after it.
Test(jury, an_input_that_is_read_twice_keeps_its_value) {
    put("s.csv", "test,step,input a : 0..2,input b : BOOL,output lit : BOOL\n1,1,0,0,0\n");
    put_controller(
        "",
        "void controller_reset(void) {}\nvoid controller_step(void) {\n    IN(\"a\");\n    IN(\"b\");\n"
        "    OUT(\"lit\", IN(\"a\") > 1);\n    if (IN(\"a\") > IN(\"a\"))\n        OUT(\"lit\", 7);\n}\n");
    const json_t *run = wheeltap_json("score s.csv --source c.c", 0);
    const json_t *step = field_item(find_mutant(run, 8, "replaced 1 with 2"), "killing_test", 0);
    cr_assert_str_eq(field_text(json_object_get(step, "input"), "a"), "2");
    assert_fate(run, 10, "replaced 7 with 8", "equivalent");
}

Test(jury, loops_and_mutants_that_cannot_be_switched_end_as_by_hand) {
    put_controller(LAMP, "static int on, lamps[] = {0, 1};\nvoid controller_reset(void) { on = 0; }\n"
                         "void controller_step(void) {\n    while (!on && IN(\"press\"))\n        on = 1;\n"
                         "    OUT(\"lit\", lamps[on]);\n}\n");
    put("s.csv", LAMP_HEAD "1,1,0,0\n1,2,1,1\n");
    const json_t *run = wheeltap_json("score s.csv --source c.c --jobs 1", 0);
    assert_fate(run, 8, "replaced 1 with 0", "timed_out");
    assert_as_reported("c.c", find_mutant(run, 8, "replaced 1 with 0"), "s.csv");
    assert_fate(run, 4, "replaced 0 with 1", "killed");
    cr_assert(json_equal(run, wheeltap_json("score s.csv --source c.c --jobs 3", 0)));
}

Test(jury, a_suite_that_fails_scores_nothing) {
    put_controller(LAMP, LAMP_C);
    put("s.csv", LAMP_HEAD "1,1,0,0\n2,1,1,0\n");
    assert_refused("score s.csv --source c.c", "test 2 fails on the unmutated controller");
    assert_refused("score " ROUTE_7 " --source " ROUTE7_C " --mutate table", "never calls wheeltap_table");
}

Test(jury, a_table_mutant_applied_by_hand_ends_as_reported) {
    const json_t *run =
        wheeltap_json("score " ROUTE_7 " --source " GENERIC_C " --mutate table --strategy 1", 0);
    wheeltap("generate " ROUTE_7 " --strategy 1 --output s.json");
    const char *suite = contents("s.json");
    unsigned tried = 0;
    for (size_t i = 0; i < field_size(run, "mutants"); i++) {
        const json_t *mutant = field_item(run, "mutants", i), *edit = field_item(mutant, "edits", 0);
        cr_assert_str_eq(field_text(edit, "key"), "7");
        cr_assert_str_neq(field_text(edit, "column"), "dst");
        if (!field_is(edit, "column", "conflicts") || field_is(mutant, "operator", "replace"))
            continue;
        json_t *changed = arena_json(scratch_arena(), json_loads(suite, 0, NULL));
        json_object_set(json_object_get(changed, "table"), "conflicts", json_object_get(edit, "after"));
        json_dump_file(changed, "hand.json", 0);
        cr_assert_eq(wheeltap("run hand.json --source " GENERIC_C).status, field_is(mutant, "fate", "killed"),
                     "%s", compact(mutant));
        cr_assert_str_neq(field_text(mutant, "fate"), "equivalent");
        tried++;
    }
    cr_assert_eq(tried, 5 + 3 + 1); // of eight routes, three conflict: additions, removals and the exclusion
}

Test(jury, each_seed_of_a_study_scores_as_it_does_alone) {
    put_controller(
        "input a, b, c, d : BOOL\noutput lit : BOOL\nstate OFF set lit = FALSE when a & b & c goto ON\n"
        "state ON set lit = TRUE when not(a) & d goto OFF\n",
        "static int on;\nvoid controller_reset(void) { on = 0; }\nvoid controller_step(void) {\n"
        "    on = on ? IN(\"a\") || !IN(\"d\") : IN(\"a\") && IN(\"b\") && IN(\"c\");\n    OUT(\"lit\", "
        "on);\n}\n");
    const json_t *study = wheeltap_json("score c.model --source c.c --study --seeds 2 --seed 5", 0);
    cr_assert_eq(field_size(study, "rows"), 12);
    for (size_t r = 8; r <= 10; r++) {
        const json_t *row = field_item(study, "rows", r), *score = field_item(row, "scores", 0);
        const json_t *alone = json_object_get(
            wheeltap_json(
                TEXT("score c.model --source c.c --seed 6 --strategy %s", field_text(row, "strategy")), 0),
            "total");
        const double first = json_number_value(field_item(score, "detected", 0)),
                     second = field_number(alone, "detected");
        cr_assert_eq(json_number_value(field_item(score, "detected", 1)), second);
        cr_assert_eq(field_count(score, "counted"), field_count(alone, "counted"));
        cr_assert_eq(field_number(score, "mean"), (first + second) / 2);
        cr_assert_float_eq(field_number(score, "deviation"), ABS(first - second) / G_SQRT2, 1e-9);
    }
    for (int shard = 1; shard <= 2; shard++)
        wheeltap(TEXT("score c.model --source c.c --study --seeds 2 --seed 5 --shard %d/2", shard));
    cr_assert(json_equal(study, wheeltap_json("merge 1-of-2.shard 2-of-2.shard", 0)));
    assert_has(wheeltap("merge 1-of-2.shard 2-of-2.shard").out, "Wp-method");
}

Test(jury, merged_shards_give_the_whole_and_start_nothing) {
    put("m.c", "int twice(int x) {\n    return x > 0 ? x * 2 : x * 2;\n}\n");
    put("t.c", "int twice(int);\nint main(void) { return twice(3) != 6; }\n");
    const char *score = "score --source m.c --build \"touch $PWD.built && cc -o t t.c m.c\" --test ./t "
                        "--budget 4 --min-score 99";
    const json_t *whole = wheeltap_json(score, 1);
    for (int shard = 1; shard <= 2; shard++)
        cr_assert_eq(wheeltap(TEXT("%s --shard %d/2", score, shard)).status, 0);
    cr_assert_eq(shell("rm $PWD.built").status, 0);
    assert_json(wheeltap_json("merge 2-of-2.shard 1-of-2.shard", 1), compact(whole));
    cr_assert_neq(shell("rm $PWD.built").status, 0);
}

Test(jury, options_that_clash_are_refused) {
    put_controller(LAMP, LAMP_C);
    assert_refused("score c.model --source c.c --shard 1/2 --reduce r.csv", "cannot be split");
    assert_refused("score c.model --source c.c --shard 1/2 --against --budget 5", "cannot be split");
    assert_refused("score c.model --source c.c --test true", "a suite of their own");
    assert_refused("score c.model --source c.c --mutate table", "--route");
    assert_refused("score c.model --source c.c --extend c.c", "is not a suite");
    assert_refused("score c.model --source c.c --study --format sarif", "text and json");
    assert_refused("score c.model", "name the controller");
}

Test(jury, a_mutant_that_is_only_slow_does_not_time_out) {
    put_controller(
        DARK, STEP_ON_LINE_5
        "{\n    for (volatile unsigned short i = 0; i != 3; i += 1)\n        OUT(\"lit\", 0);\n}\n");
    const json_t *run = wheeltap_json("score c.model --source c.c", 0);
    assert_fate(run, 6, "replaced += with -=", "survived");
    assert_fate(run, 6, "replaced 1 with 0", "timed_out");
    assert_fate(run, 6, "replaced 1 with 2", "timed_out");
}
