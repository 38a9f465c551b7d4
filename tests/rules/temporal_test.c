#include "tests/support/trio.h"

SUITE(temporal);

enum { RULES = 150, RATED = 50, TRACES = 8 };

static void put_random_rules(Random *random, const Trio **trios, int count) {
    g_autoptr(GString) rules = g_string_new(NULL);
    for (int i = 0; i < count; i++) {
        trios[i] = trio_random(random, 1 + i % 4);
        g_string_append(rules, trio_rule(trios[i], i));
    }
    put("t.rules", rules->str);
}

static void mark(const json_t *rule, const char *list, Kleene truth, Kleene *found) {
    for (size_t i = 0; i < field_size(rule, list); i++)
        found[field_count(field_item(rule, list, i), "instant") - TRACE_START] = truth;
}

Test(temporal, the_operators_agree_with_a_direct_three_valued_evaluation) {
    unsigned seen[3] = {0};
    for (int round = 0; round < TRACES; round++) {
        Random random = random_stream(1, (uint64_t)round);
        const Trace trace = trace_random(&random, 1 + round % LONGEST_TRACE);
        const Trio *trios[RULES];
        trace_put(&trace, true);
        put_random_rules(&random, trios, RULES);
        const json_t *document = wheeltap_json("check --limit 0", 1);
        for (int i = 0; i < RULES; i++) {
            Kleene expected[LONGEST_TRACE], found[LONGEST_TRACE];
            trio_evaluate(trios[i], &trace, expected);
            for (int t = 0; t < trace.length; t++)
                found[t] = KLEENE_TRUE;
            mark(field_item(document, "rules", (size_t)i), "details", KLEENE_FALSE, found);
            mark(field_item(document, "rules", (size_t)i), "undecided_details", KLEENE_UNKNOWN, found);
            for (int t = 0; t < trace.length; t++) {
                seen[expected[t]]++;
                if (found[t] != expected[t])
                    cr_assert_fail("%sis %d at %d, not %d, on\n%s", trio_rule(trios[i], i), found[t],
                                   TRACE_START + t, expected[t], contents("t.csv"));
            }
        }
    }
    cr_assert(seen[KLEENE_FALSE] > 500 && seen[KLEENE_UNKNOWN] > 500 && seen[KLEENE_TRUE] > 500);
}

// The flips of q after which the rule is false at an instant where it was not.
static uint64_t flips_detected(const Trio *trio, Trace trace) {
    Kleene before[LONGEST_TRACE], after[LONGEST_TRACE];
    uint64_t detected = 0;
    trio_evaluate(trio, &trace, before);
    for (int flip = 0; flip < trace.length; flip++) {
        bool fresh = false;
        trace.q[flip] ^= 1;
        trio_evaluate(trio, &trace, after);
        trace.q[flip] ^= 1;
        for (int t = 0; t < trace.length; t++)
            fresh |= after[t] == KLEENE_FALSE && before[t] != KLEENE_FALSE;
        detected += fresh;
    }
    return detected;
}

Test(temporal, only_what_turns_false_is_a_detection) {
    Random random = random_stream(2, 0);
    const Trace trace = trace_random(&random, LONGEST_TRACE);
    const Trio *trios[RATED];
    uint64_t total = 0;
    trace_put(&trace, true);
    put_random_rules(&random, trios, RATED);
    for (const char *const *jit = (const char *[]){"never", "always", NULL}; *jit; jit++) {
        const json_t *document = wheeltap_json(TEXT("rate --exact --verify-all --jit %s", *jit), 0);
        const json_t *by_rule =
            json_object_get(find_row(json_object_get(document, "exact"), "q", "replace"), "by_rule");
        for (int i = 0; i < RATED; i++) {
            const uint64_t expected = flips_detected(trios[i], trace);
            cr_assert_eq(field_count(by_rule, TEXT("r%d", i)), expected, "%s", trio_rule(trios[i], i));
            total += expected;
        }
    }
    cr_assert_gt(total, 25);
}

static void put_lamps(const char *rules) {
    put("wheeltap.yaml",
        "rules: [t.rules]\nsubject: [t.facts]\ntypes: {Lamp: [a, b]}\n"
        "history: {inputs: {on: Lamp -> BOOL}, outputs: {n: INTEGER}, fixed: {watts: Lamp -> NATURAL}}\n");
    put("t.facts", "default on = FALSE\non(a) : [2..3]\nn = 0 : [1..2]\nn = -5 : [3..4]\nwatts(a) = 40\n");
    put("t.rules", rules);
}

static const json_t *only_rule(const char *formula, int status) {
    put_lamps(TEXT("rule r [formal] %s\n", formula));
    return field_item(wheeltap_json("check", status), "rules", 0);
}

Test(temporal, a_violation_has_its_instant_and_binding_also_under_an_outer_alw) {
    const char *const spellings[] = {"!l.(on(l) => n = 0)", "Alw(!l.(on(l) => n = 0))",
                                     "!l.(l : Lamp => Alw(on(l) => n = 0))"};
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        const json_t *rule = only_rule(spellings[i], 1);
        cr_assert(field_count(rule, "violations") == 1 && !field_count(rule, "undecided"));
        cr_assert_eq(field_count(field_item(rule, "details", 0), "instant"), 3);
        assert_json(json_object_get(field_item(rule, "details", 0), "binding"), "{'l':'a'}");
    }
    assert_has(wheeltap("check").out, "at instant 3, for l = a");
    cr_assert_eq(field_count(only_rule("Lasts(n = 0, 9)", 1), "violations"), 3, "one for each instant");
}

Test(temporal, undecided_is_never_shown_as_true) {
    assert_json(json_object_get(only_rule("Past(n, 1) >= n", 0), "undecided_details"),
                "[{'binding':{},'instant':1}]");
    assert_has(wheeltap("check").out, "?  r  1 undecided");
    assert_lacks(wheeltap("check").out, "ok ");
    assert_json(json_object_get(only_rule("Som(on(b))", 0), "undecided_details"), "[{'binding':{}}]");
    cr_assert_str_eq(wheeltap("eval 'Som(on(b))'").out, "UNDECIDED\n");
    cr_assert_str_eq(wheeltap("eval 'Som(on(a))'").out, "TRUE\n");
    cr_assert_str_eq(wheeltap("eval 'Futr(n, 2)'").out, "{(1 |-> -5), (2 |-> -5)}\n");
    cr_assert_str_eq(wheeltap("eval 'now = 2 => on~[{TRUE}] = {a}'").out, "TRUE\n");
}

Test(temporal, what_is_ill_defined_behind_an_unknown_guard_is_undecided) {
    const json_t *rule = only_rule("#l.(Past(on(l), 1) & watts(l) = 40) or n = 0", 0);
    cr_assert_eq(field_count(rule, "undecided"), 0, "n = 0 decides it at the first instant");
    rule = only_rule("Past(not(on(b)), 1) & watts(b) = 40", 1);
    cr_assert(field_count(rule, "violations") == 3 && field_count(rule, "undecided") == 1);
    cr_assert(field_true(field_item(rule, "details", 0), "ill_defined"));
}

// At the first instant the guard is unknown and n is 0. Later the guard is false.
Test(temporal, behind_an_unknown_guard_only_what_has_no_value_is_undecided) {
    const char *const claims[][2] = {{"1 / (n + 1) = 1", "1 / n = 1"},
                                     {"3 mod (n + 2) = 1", "3 mod n = 1"},
                                     {"max(0..n) = 0", "max(1..n) = 0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(claims); i++)
        for (unsigned undefined = 0; undefined < 2; undefined++)
            cr_expect_eq(
                field_count(only_rule(TEXT("Past(n, 1) = 7 => %s", claims[i][undefined]), 0), "undecided"),
                undefined, "%s", claims[i][undefined]);
}

Test(temporal, let_and_if_are_known_where_the_parts_that_they_use_are) {
    cr_assert_eq(field_count(only_rule("LET x BE x = Past(n, 1) IN x <= 0 END", 0), "undecided"), 1);
    cr_assert_str_eq(wheeltap("eval 'LET x BE x = Past(n, 1) IN x + 1 END'").out,
                     "{(2 |-> 1), (3 |-> 1), (4 |-> -4)}\n");
    cr_assert_str_eq(wheeltap("eval 'IF n = 0 THEN Futr(n, 1) ELSE Past(n, 3) END'").out,
                     "{(1 |-> 0), (2 |-> -5), (4 |-> 0)}\n");
}

Test(temporal, a_report_reads_signals_at_the_instant) {
    put_lamps("rule r [formal] n = 0 [report] \"{n} at {now}, after {Past(n, 3)}\"\n");
    const json_t *rule = field_item(wheeltap_json("check", 1), "rules", 0);
    cr_assert_str_eq(field_text(field_item(rule, "details", 0), "report"), "-5 at 3, after (ill-defined)");
    cr_assert_str_eq(field_text(field_item(rule, "details", 1), "report"), "-5 at 4, after 0");
}

Test(temporal, the_words_of_time_stay_free_for_other_uses) {
    put("t.csv", "Route,Past,Kind\nr1,2,now\n");
    put("t.rules", "define Lasts(x, y) == x < y\nrule r [formal] !Since.(Since : Route => Lasts(Past(Since), "
                   "3) & Kind(Since) = now)\n");
    cr_assert_eq(wheeltap("check --rules t.rules --subject t.csv").status, 0);
    assert_refused("eval 'Until(btrue, btrue)' --subject t.csv",
                   "'Until' is about time, but the data has none");
    put_lamps("define Becomes(x) == x = 7\nrule r [formal] Becomes(7)\n");
    cr_assert_eq(wheeltap("check").status, 0);
    assert_refused("eval 'Past(n)'", "'Past' takes 2 arguments");
    assert_refused("eval 'Lasted(n, 1)'", "expected a predicate");
}
