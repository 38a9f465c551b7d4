#include "tests/support/support.h"

SUITE(ledger);

static void make_station(void) {
    cr_assert_eq(wheeltap("station --routes 12 --tables 1 --output s").status, 0);
}

static json_t *run_json(const char *arguments) {
    const Result result = wheeltap(TEXT("%s --format json", arguments));
    cr_assert_leq(result.status, 1, "%s", result.err);
    return arena_json(scratch_arena(), json_loads(result.out, 0, NULL));
}

typedef struct Run {
    const char *result;
    uint64_t done;
    uint64_t reused;
    const char *rules;
} Run;

static Run run(const char *arguments) {
    json_t *document = run_json(arguments);
    const json_t *environment = json_object_get(document, "environment"),
                 *work = json_object_get(environment, "work");
    Run found = {NULL, field_count(work, "done"), field_count(work, "reused"),
                 TEXT("%s", field_text(environment, "rules"))};
    json_object_del(document, "environment");
    found.result = compact(document);
    return found;
}

#define assert_same(a, b) cr_assert(!strcmp((a).result, (b).result))

Test(ledger, compiled_and_interpreted_rules_give_one_result) {
    make_station();
    const Run interpreted = run("rate s --jit never --reuse never"),
              compiled = run("rate s --jit always --reuse never");
    const Run cached = run("rate s --reuse never --jobs 3");
    cr_assert_str_eq(TEXT("%s %s %s", interpreted.rules, compiled.rules, cached.rules),
                     "interpreted compiled cached");
    assert_same(interpreted, compiled);
    assert_same(interpreted, cached);
}

Test(ledger, after_an_edit_only_what_depends_on_it_is_done_again) {
    shell("cp -r " JUNCTION " j");
    const Run first = run("rate j --reuse always"), again = run("rate j --reuse always");
    cr_assert(first.done && !first.reused && !again.done && again.reused == first.done);
    assert_same(first, again);
    shell("printf 'rule few\\n[formal] !r.(r : dom(ct_clear) => card(ct_clear[{r}]) <= 4)\\n' "
          ">>j/repaired.rules");
    for (const char *const *edit =
             (const char *[]){"true", "sed -i 's/<= 4)$/<= 3)/' j/repaired.rules", NULL};
         *edit; edit++) {
        shell(*edit);
        const Run edited = run("rate j --reuse always");
        cr_assert_eq(edited.done, 5, "four kinds of single fault and the sample of one column, not %d",
                     (int)edited.done);
        assert_same(edited, run("rate j --reuse never"));
    }
}

Test(ledger, no_change_to_data_seed_or_defines_is_overlooked) {
    make_station();
    put("d.rules", "define most == 3\nrule short\n[formal] !r.(r : Route => card(path[{r}]) <= most)\n");
    const char *const steps[][2] = {{"true", ""},
                                    {"true", "--seed 1"},
                                    {"sed -i s/==.3/==4/ d.rules", ""},
                                    {"sed -i '2{h;d};3G' s/tables/routes.csv", ""},
                                    {"true", "--most-faults 1"}};
    for (const char *const *command = (const char *[]){"rate", "mine --budget 3000", NULL}; *command;
         command++) {
        for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
            cr_assert_eq(shell(steps[i][0]).status, 0);
            const char *arguments = TEXT("%s s --jit never --rules d.rules %s", *command, steps[i][1]);
            assert_same(run(TEXT("%s --reuse always", arguments)), run(TEXT("%s --reuse never", arguments)));
        }
    }
}

Test(ledger, a_killed_run_resumes_to_the_same_result) {
    make_station();
    shell("wheeltap rate s --reuse always >/dev/null & "
          "until ls \"$XDG_CACHE_HOME\"/wheeltap/*.checkpoint; do sleep 0.01; done; kill -9 $!; wait");
    const Run resumed = run("rate s");
    cr_assert_gt(resumed.reused, 0);
    assert_same(resumed, run("rate s --reuse never"));
}

Test(ledger, a_run_that_passed_a_limit_leaves_no_verdict_behind) {
    put("t.csv", "Route,Size\nR1,62\n");
    put("r.rules", "rule big\n[formal] !n.(n : ran(Size) => 2 ** n > 0)\n");
    for (int i = 0; i < 2; i++)
        assert_refused("rate --exact --reuse always --subject t.csv --rules r.rules", "cannot be evaluated");
}

Test(ledger, shards_under_gnu_parallel_merge_to_the_same_result) {
    make_station();
    for (const char *const *command = (const char *[]){"rate s --seed 2", "mine s --budget 5000", NULL};
         *command; command++) {
        const Result shards =
            shell(TEXT("parallel --will-cite wheeltap %s --reuse never --shard {}/3 ::: 1 2 3", *command));
        cr_assert_eq(shards.status, 0, "%s", shards.err);
        const Run merged = run("merge 3-of-3.shard 1-of-3.shard 2-of-3.shard"),
                  whole = run(TEXT("%s --reuse never", *command));
        cr_assert_eq(merged.done, 0);
        assert_same(merged, whole);
        cr_assert_lt(field_count(run_json(TEXT("%s --shard 1/3", *command)), "results"), 2 * whole.done / 3);
    }
}

Test(ledger, shards_that_do_not_make_one_run_are_refused) {
    shell("cp -r " JUNCTION
          " j; r() { wheeltap \"$@\" j --jit never; }; r rate --shard 1/2; r rate --shard 2/2; "
          "r rate --shard 2/3; r rate --shard 2/2 --seed 1 --save seed; r mine --shard 2/2 --save mine; head "
          "-c 200 2-of-2.shard >cut");
    cr_assert_eq(wheeltap("merge 1-of-2.shard 2-of-2.shard --save whole.run").status, 0);
    assert_refused("merge 1-of-2.shard", "of 2 shards, 2 is missing");
    assert_refused("merge 1-of-2.shard 2-of-2.shard 1-of-2.shard", "shard 1 is there twice");
    assert_refused("merge 1-of-2.shard 2-of-3.shard", "another number of shards");
    assert_refused("merge 1-of-2.shard seed", "other options");
    assert_refused("merge 1-of-2.shard mine", "another command");
    assert_refused("merge 1-of-2.shard cut", "damaged or cut short");
    assert_refused("merge 1-of-2.shard whole.run", "not a stored shard");
    assert_refused("rate j --shard 1/2 --save whole.run", "is no stored shard");
    assert_refused("rate j --shard 0/2", "I from 1 to N");
    shell("echo >>j/routes.csv; wheeltap rate j --shard 2/2 --save later");
    assert_refused("merge 1-of-2.shard later", "other inputs");
    assert_refused("merge 1-of-2.shard 2-of-2.shard", "'j/routes.csv' has changed");
}

Test(ledger, too_many_faults_are_estimated_and_said_to_be) {
    cr_assert_eq(wheeltap("station --routes 100 --tables 1 --output s").status, 0);
    const json_t *exact = json_object_get(run_json("rate s --exact"), "exact");
    const json_t *drawn = json_object_get(run_json("rate s --exact --most-faults 1"), "exact");
    unsigned estimates = 0;
    for (size_t i = 0; i < json_array_size(exact); i++) {
        const json_t *whole = json_array_get(exact, i), *row = json_array_get(drawn, i);
        estimates += json_object_get(row, "estimated") != NULL;
        cr_assert(json_object_get(row, "estimated") ? field_size(row, "interval") == 2
                                                    : json_equal(whole, row));
        cr_assert_float_eq(field_number(row, "ratio"), field_number(whole, "ratio"), 0.012);
        cr_assert_float_eq((double)row_faults(row) / field_number(whole, "mutants"), 1, 0.02);
    }
    cr_assert_gt(estimates, 2);
    const Result result = wheeltap("rate s --exact --most-faults 1");
    assert_has(result.err, "those figures are estimates");
    assert_has(result.out, "About ");
}

Test(ledger, watching_runs_again_on_each_save_and_outlives_an_error) {
    shell("cp -r " JUNCTION " j");
    const Result result =
        shell("wheeltap rate --exact --watch j >out 2>err & trap \"kill $!\" EXIT; "
              "after() { until [ \"$(grep -c Watching err)\" = $1 ]; do sleep 0.02; done; sleep 0.1; }; "
              "after 1; echo 'rule extra [formal] 1 =' >>j/repaired.rules; after 2; echo 1 "
              ">>j/repaired.rules; after 3");
    cr_assert_eq(result.status, 0);
    assert_has(contents("err"), "error:");
    cr_assert_str_eq(shell("grep -c 'rules against' out").out, "2\n");
    assert_has(contents("out"), "read no subject column: extra");
}
