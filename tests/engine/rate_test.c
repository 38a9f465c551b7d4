#include "engine/rating/statistics.h"
#include "tests/support/random_station.h"

#include <math.h>

SUITE(rate);

static const json_t *exact_row(const json_t *document, const char *column, const char *kind) {
    return find_row(json_object_get(document, "exact"), column, kind);
}

Test(rate, carlisle_has_the_published_rows_and_one_failing_contract) {
    NEEDS_SHARED();
    g_autoptr(json_t) expected = json_load_file(SHARED "/cases/carlisle/expected.json", 0, NULL);
    const json_t *found = wheeltap_json("rate " CARLISLE, 1);
    cr_assert_eq(field_size(found, "exact"), field_size(expected, "exact"));
    for (size_t i = 0; i < field_size(expected, "exact"); i++) {
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach((json_t *)field_item(expected, "exact", i), key, value)
            cr_assert(json_equal(value, json_object_get(field_item(found, "exact", i), key)), "row %zu, %s",
                      i, key);
    }
    for (size_t i = 0; i < field_size(found, "contracts"); i++) {
        const json_t *contract = field_item(found, "contracts", i);
        cr_assert_str_eq(field_text(contract, "verdict"),
                         field_is(contract, "rule", "some_track_cleared") ? "error" : "met");
    }
    // The near misses of the mutators are harder to catch than additions from anywhere.
    cr_assert_lt(
        field_number(find_row(json_object_get(found, "sampled"), "id_ct_route_normal", "add"), "ratio"),
        field_number(exact_row(found, "id_ct_route_normal", "add"), "ratio") - 0.02);
}

// Section V-C of the paper: a rule on the routes of one class, where the column has the routes of two.
static const json_t *blunder(const char *routes, const char *formula, int status) {
    put("classes.csv", "Route,Class\nR1,MAIN\nR2,MAIN\nR3,MAIN\nR4,SHUNT\n");
    put("table.csv", TEXT("Route,ROUTE SETTING>TRACK CIRCUITS>OCC\nR1,\"T1, T2\"\nR2,T2\nR3,T3\n%s", routes));
    put("r.rules", TEXT("define occupied == `TRACK CIRCUITS>OCC`\nrule some_track\n[sensitivity] {TRACK "
                        "CIRCUITS>OCC}: XX\n[formal] %s\n",
                        formula));
    const json_t *document =
        wheeltap_json("rate --reference classes.csv --subject table.csv --rules r.rules", status);
    return field_item(document, "contracts", 0);
}

Test(rate, any_route_for_every_route_rates_nothing_and_its_repair_everything) {
    const char *any = "occupied[Class~[{MAIN}]] /= {}";
    const char *every = "!r.(r : Class~[{MAIN}] => occupied[{r}] /= {})";
    cr_assert_str_eq(field_text(blunder("", any, 1), "actual"), "-");
    cr_assert_str_eq(field_text(blunder("", every, 0), "actual"), "XX");
    const json_t *with_other_routes = blunder("R4,T1\n", every, 0);
    cr_assert_eq(field_number(with_other_routes, "ratio"), 0.75);
    cr_assert_str_eq(field_text(with_other_routes, "verdict"), "warning");
}

Test(rate, the_junction_fails_its_contracts_until_it_is_repaired) {
    const json_t *flawed = wheeltap_json("rate " JUNCTION " --rules " JUNCTION "/flawed.rules", 1);
    cr_assert_null(find_item(json_object_get(flawed, "contracts"), "verdict", "met"));
    cr_assert_not(field_true(find_item(json_object_get(flawed, "columns"), "name", "ct_clear"), "read"));
    const json_t *repaired = wheeltap_json("rate " JUNCTION " --verify-all", 0);
    for (size_t i = 0; i < field_size(repaired, "contracts"); i++)
        cr_assert_str_eq(field_text(field_item(repaired, "contracts", i), "verdict"), "met");
    // Ten tracks, of which the six routes clear 5, 5, 3, 3, 3 and 3.
    cr_assert_eq(field_count(exact_row(repaired, "ct_clear", "add"), "mutants"), 60 - 22);
    cr_assert_eq(field_count(exact_row(repaired, "ct_clear", "add"), "detected"), 0);
    cr_assert_gt(field_count(repaired, "verified"), 306);
}

Test(rate, a_rule_that_already_fails_earns_a_warning_and_nothing_else) {
    put("t.csv", "Route,Tracks\nR1,T1\nR2,T2\n");
    put("r.rules",
        "rule never\n[formal] card(Tracks) > 9\nrule half\n[formal] !r.(r : Route => Tracks[{r}] = {T1})\n");
    assert_has(wheeltap("rate --subject t.csv --rules r.rules").err,
               "r.rules:1:6: warning: 'never' has 1 violation");
    const json_t *row =
        exact_row(wheeltap_json("rate --subject t.csv --rules r.rules", 0), "Tracks", "exclude");
    assert_json(json_object_get(row, "by_rule"), "{'never':0,'half':1}");
    cr_assert_str_eq(field_text(row, "rating"), "xx");
}

Test(rate, a_contract_one_step_short_warns_and_two_fail) {
    put("t.csv", "Route,Tracks\nR1,T1\nR2,T2\n");
    const char *const promised[][3] = {
        {"x", "met"}, {"xx", "met"}, {"E", "warning"}, {"XX", "error"}, {"S", "warning"}};
    for (size_t i = 0; i < G_N_ELEMENTS(promised); i++) {
        put("r.rules",
            TEXT("rule half\n[sensitivity] {Tracks}: %s\n[formal] Tracks[{R1}] /= {}\n", promised[i][0]));
        const json_t *document =
            wheeltap_json("rate --exact --subject t.csv --rules r.rules", *promised[i][1] == 'e');
        cr_assert_str_eq(field_text(field_item(document, "contracts", 0), "verdict"), promised[i][1]);
    }
}

Test(rate, several_data_sets_give_the_mean_of_their_ratios) {
    put("a/t.csv", "Route,Tracks\nR1,T1\n");
    put("b/t.csv", "Route,Tracks\nR1,T1\nR2,T1\nR3,T1\nR4,T2\n");
    put("r.rules", "rule first\n[formal] Tracks[{R1}] /= {}\n");
    put("wheeltap.yaml", "rules: [r.rules]\nthresholds: [0.1, 0.2, 0.3, 0.6]\ndatasets: {a: {subject: "
                         "[a/t.csv]}, b: {subject: [b/t.csv]}}\n");
    const json_t *document = wheeltap_json("rate", 0);
    const json_t *row = exact_row(document, "Tracks", "exclude");
    cr_assert(field_count(row, "mutants") == 5 && field_count(row, "detected") == 2);
    cr_assert_eq(field_number(row, "ratio"), (1 + 0.25) / 2);
    cr_assert_str_eq(field_text(row, "rating"), "XX");
    cr_assert_str_eq(
        field_text(exact_row(field_item(document, "datasets", 1), "Tracks", "exclude"), "rating"), "xx");
    assert_has(wheeltap("rate --each").out, "detect (b)");
    cr_assert_eq(field_count(exact_row(wheeltap_json("rate --dataset b", 0), "Tracks", "exclude"), "mutants"),
                 4);
}

Test(rate, threads_compiling_and_the_cache_change_nothing) {
    for (unsigned seed = 0; seed < 3; seed++) {
        Random random = random_stream(seed, 5);
        random_station(&random);
        g_autoptr(GString) rules = g_string_new(NULL);
        for (int i = 0; i < 10; i++)
            g_string_append_printf(rules, "rule rule%d\n[formal] %s\n", i,
                                   random_predicate(&random, 2, false));
        put("random.rules", rules->str);
        const json_t *first = wheeltap_json("rate --jobs 1 --jit never --seed 5", 0);
        cr_assert(json_equal(first, wheeltap_json("rate --jobs 2 --jit always --seed 5", 0)));
        cr_assert(json_equal(first, wheeltap_json("rate --jobs 7 --seed 5", 0)));
        cr_assert_not(json_equal(json_object_get(first, "mutators"),
                                 json_object_get(wheeltap_json("rate --jit never --seed 6", 0), "mutators")));
    }
}

Test(rate, ratings_change_exactly_at_the_thresholds) {
    const double thresholds[] = {0.01, 0.1, 0.7, 0.97};
    const unsigned edges[] = {1, 10, 70, 97};
    for (Level level = 0; level < LEVEL_VERY_HIGH; level++) {
        cr_assert_eq(level_of(edges[level] / 100.0, thresholds), level + 1);
        cr_assert_eq(level_of((edges[level] * 1e7 - 1) / 1e9, thresholds), level);
    }
}

// The examples of Newcombe, "Two-sided confidence intervals for the single proportion", method 3.
Test(rate, wilson_intervals_are_the_published_ones) {
    const double cases[][4] = {
        {81, 263, 0.2553, 0.3662}, {15, 148, 0.0624, 0.1605}, {0, 20, 0, 0.1611}, {1, 29, 0.0061, 0.1718}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Interval interval = wilson_interval((uint64_t)cases[i][0], (uint64_t)cases[i][1]);
        cr_assert(fabs(interval.low - cases[i][2]) < 1e-4 && fabs(interval.high - cases[i][3]) < 1e-4);
    }
}

Test(rate, a_small_or_divided_sample_converges_less_often) {
    Random random = random_stream(0, 0);
    unsigned passed[3] = {0};
    for (int i = 0; i < 200; i++) {
        passed[0] += verdicts_converged(500, 1000, &random);
        passed[1] += verdicts_converged(10000, 20000, &random);
        passed[2] += verdicts_converged(1000, 1000, &random);
    }
    cr_assert(passed[0] < 130 && passed[1] > 190 && passed[2] == 200, "%u %u %u", passed[0], passed[1],
              passed[2]);
}
