#include "tests/engine/advice/fixture.h"

SUITE(compare);

static void store(const char *command, unsigned selection, const char *path) {
    put_rules(selection);
    const Result result = wheeltap(TEXT("%s " FIXTURE " --save %s", command, path));
    cr_assert_leq(result.status, 1, "%s", result.err);
}

static const json_t *change_of(const json_t *comparison, const char *name) {
    return find_item(json_object_get(comparison, "changes"), "name", name);
}

static size_t listed(const json_t *comparison, const char *which) {
    return field_size(json_object_get(comparison, "survivors"), which);
}

Test(compare, a_loss_in_one_row_regresses_though_the_total_rises) {
    store("rate --exact", FIRST_UPPER, "a.run");
    put_rules(LOWER);
    wheeltap("rate --exact --format json " FIXTURE " > b.json");
    const json_t *comparison = wheeltap_json("compare a.run b.json", 1);
    cr_assert(field_is(change_of(comparison, "all single faults"), "change", "improved"));
    cr_assert(field_is(change_of(comparison, "Clear, add"), "change", "regressed"));
    cr_assert(field_is(change_of(comparison, "first_upper"), "change", "removed"));
    cr_assert_str_empty(wheeltap("compare a.run b.json").err);
    assert_has(wheeltap("compare a.run b.json --format markdown").out,
               "| exact | Clear, add | 28.5% (5 missed) | 0% (7 missed) |");
    wheeltap("report a.run --format json > a.json");
    cr_assert_eq(field_size(wheeltap_json("compare a.run a.json", 0), "changes"), 0);
}

Test(compare, new_survivors_are_the_faults_that_the_dropped_rule_alone_detected) {
    const uint64_t lost = detected_by(LOWER | FIRST_UPPER) - detected_by(LOWER);
    store("mine --budget 0 --limit 0", LOWER | FIRST_UPPER, "a.run");
    store("mine --budget 0 --limit 0", LOWER, "b.run");
    const json_t *worse = wheeltap_json("compare a.run b.run", 1),
                 *better = wheeltap_json("compare b.run a.run", 0);
    cr_assert(lost && listed(worse, "new") == lost && !listed(worse, "gone"));
    cr_assert(listed(better, "gone") == lost && !listed(better, "new"));
    assert_has(wheeltap("compare a.run b.run").out, "New survivors");
}

Test(compare, a_limit_or_a_search_makes_no_survivor_new_or_gone) {
    store("mine --budget 0 --limit 1", LOWER, "a.run");
    store("mine --budget 2000 --limit 0", LOWER, "b.run");
    for (const char *const *order = (const char *[]){"a.run b.run", "b.run a.run", NULL}; *order; order++) {
        const json_t *comparison = wheeltap_json(TEXT("compare %s", *order), 0);
        cr_assert(!listed(comparison, "new") && !listed(comparison, "gone"));
        cr_assert_gt(field_count(json_object_get(comparison, "survivors"), "undecided"), 0);
    }
}

static void put_sampled(const char *path, unsigned detected, const char *program) {
    put(path, TEXT("{\"command\": \"rate\", \"exact\": [], \"contracts\": [], \"rules\": [], \"mutators\": "
                   "[{\"program\": \"%s\"}], "
                   "\"sampled\": [{\"column\": \"c\", \"kind\": \"add\", \"mutants\": 1000, \"detected\": "
                   "%u, \"ratio\": 0.%u}]}",
                   program, detected, detected));
}

Test(compare, noise_is_no_regression_but_a_clear_fall_is) {
    put_sampled("a.json", 900, "p");
    put_sampled("noise.json", 885, "p");
    put_sampled("fall.json", 800, "p");
    put_sampled("other.json", 800, "q");
    cr_assert(
        field_is(change_of(wheeltap_json("compare a.json noise.json", 0), "c, add"), "change", "uncertain"));
    cr_assert(
        field_is(change_of(wheeltap_json("compare a.json fall.json", 1), "c, add"), "change", "regressed"));
    cr_assert(
        field_is(change_of(wheeltap_json("compare a.json other.json", 0), "c, add"), "change", "uncertain"));
}

Test(compare, another_seed_warns_and_does_not_regress) {
    cr_assert_eq(wheeltap("station --routes 100 --tables 1 --output s").status, 0);
    wheeltap("rate s --exact --most-faults 1 --save a.run");
    wheeltap("rate s --exact --most-faults 1 --seed 1 --save b.run");
    for (const char *const *order = (const char *[]){"a.run b.run", "b.run a.run", NULL}; *order; order++) {
        const Result result = wheeltap(TEXT("compare %s", *order));
        cr_assert_eq(result.status, 0, "%s", result.out);
        assert_has(result.err, "the seeds differ");
        assert_has(result.out, "sampling may explain it");
    }
}

Test(compare, a_mended_violation_does_not_hide_a_new_one) {
    put_rules(LOWER);
    const char *const tables[] = {"R1,T1\nR2,\"T2, T3\"\nR3,T4\n", "R1,\"T1, T2\"\nR2,T3\nR3,T4\n",
                                  "R1,\"T1, T2\"\nR2,\"T2, T3\"\nR3,T4\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        put("table.csv", TEXT("Route,Clear\n%s", tables[i]));
        wheeltap(TEXT("check " FIXTURE " --save %zu.run", i));
    }
    cr_assert(field_is(change_of(wheeltap_json("compare 0.run 1.run", 1), "lower"), "part", "new_violation"));
    cr_assert(field_is(change_of(wheeltap_json("compare 0.run 2.run", 0), "lower"), "change", "improved"));
    cr_assert(field_is(change_of(wheeltap_json("compare 2.run 0.run", 1), "lower"), "change", "regressed"));
    assert_has(wheeltap("compare 0.run 2.run").err, "the data differ ('table.csv')");
    shell("wheeltap report 0.run --format json | sed 's/\"version\": \"/&9/' > newer.json");
    assert_has(wheeltap("compare 0.run newer.json").err, "the versions of Wheeltap differ");
}

Test(compare, a_contract_regresses_and_a_lowered_promise_is_no_improvement) {
    const char *const rules[][2] = {{"RR", "Path <: Clear"}, {"RR", "Clear /= {}"}, {"r", "Clear /= {}"}};
    put_rules(0);
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        put("r.rules", TEXT("rule a\n[sensitivity] {Clear}: %s\n[formal] %s\n", rules[i][0], rules[i][1]));
        wheeltap(TEXT("rate --exact " FIXTURE " --save %zu.run", i));
    }
    cr_assert(field_is(change_of(wheeltap_json("compare 0.run 1.run", 1), "a, Clear, RR"), "after", "error"));
    assert_has(wheeltap("compare 1.run 2.run").out, "no improvement");
}

Test(compare, a_weaker_suite_regresses) {
    put("f.c", "int f(int x) { return x + 1; }\n");
    put("strong.c", "int f(int);\nint main(void) { return f(2) != 3; }\n");
    put("weak.c", "int f(int);\nint main(void) { return f(2) == 77; }\n");
    for (const char *const *name = (const char *[]){"strong", "weak", NULL}; *name; name++)
        cr_assert_eq(
            wheeltap(TEXT("score --source f.c --build 'cc -o t f.c %s.c' --test ./t --format json > %s.json",
                          *name, *name))
                .status,
            0);
    const json_t *worse = wheeltap_json("compare strong.json weak.json", 1);
    cr_assert(field_is(change_of(worse, "all single faults"), "change", "regressed"));
    cr_assert(field_is(find_item(json_object_get(worse, "changes"), "part", "mutant"), "after", "survived"));
    cr_assert_eq(wheeltap("compare weak.json strong.json").status, 0);
}

Test(compare, anything_but_two_whole_runs_of_one_command_is_refused) {
    store("check", LOWER, "check.run");
    store("rate --exact", LOWER, "rate.run");
    store("plan", LOWER, "plan.run");
    put("cut.json", "{\"command\": \"check\",");
    put("bare.json", "{\"command\": \"check\", \"rules\": [{\"name\": \"lower\"}]}");
    put("other.json", "{}");
    assert_refused("compare check.run", "two runs");
    assert_refused("compare check.run rate.run", "two of the same command");
    assert_refused("compare plan.run plan.run", "is a run of plan");
    assert_refused("compare check.run cut.json", "cut.json:1:");
    assert_refused("compare check.run bare.json", "missing or damaged");
    assert_refused("compare check.run other.json", "is not a run");
    assert_refused("compare check.run table.csv", "table.csv");
    assert_refused("compare check.run gone.run", "gone.run");
}
