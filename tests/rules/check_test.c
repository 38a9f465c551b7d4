#include "tests/support/support.h"

SUITE(check);

static const char TABLE[] = "Route,Entry,Tracks\nR1,S1,\"T1, T2\"\nR2,S2,T2\nR3,-,-\n";

static const json_t *check(const char *formula, int status) {
    put("t.csv", TABLE);
    put("r.rules", TEXT("rule it\n[formal] %s\n", formula));
    return field_item(wheeltap_json("check --subject t.csv --rules r.rules", status), "rules", 0);
}

Test(check, violations_are_bindings_of_the_outermost_variables) {
    cr_assert_eq(field_count(check("!r.(r : Route => card(Tracks[{r}]) = 1)", 1), "violations"), 2);
    cr_assert_eq(field_count(check("!(a, b).(a : Route & b : Route => a = b)", 1), "violations"), 6);
    cr_assert_eq(field_count(check("!a.(a : Route => !b.(b : Route => a = b))", 1), "violations"), 3);
    cr_assert_eq(field_count(check("btrue & !r.(r : Route => bfalse)", 1), "violations"), 1);
    cr_assert_eq(field_count(check("#r.(r : Route & Tracks[{r}] = {})", 0), "violations"), 0);
}

Test(check, an_ill_defined_binding_is_a_violation_that_says_so) {
    const json_t *rule = check("!r.(r : Route => Entry(r) /= S2)", 1);
    cr_assert_eq(field_count(rule, "violations"), 2);
    cr_assert_not(field_true(field_item(rule, "details", 0), "ill_defined"));
    cr_assert(field_true(field_item(rule, "details", 1), "ill_defined"));
    assert_has(field_text(field_item(rule, "details", 1), "reason"), "Entry(r) has no value");
}

Test(check, a_violation_has_the_words_of_the_rule_and_its_row) {
    put("t.csv", TABLE);
    put("r.rules",
        "rule two\n[for] every route\n[it holds that] it clears T1\n"
        "[formal] !r.(r : dom(Entry) => {T1} <: Tracks[{r}])\n[report] \"{r} from {Entry(r)} misses it\"\n");
    const Result result = wheeltap("check --subject t.csv --rules r.rules");
    cr_assert_eq(result.status, 1);
    assert_has(result.out, "For every route, it must hold that it clears T1.");
    assert_has(result.out, "R2 from S2 misses it");
    assert_has(result.out, "only the left side has {T1}");
    assert_has(result.out, "t.csv:3 R2 | Entry: S2 | Tracks: T2\n");
}

Test(check, a_law_on_relations_names_the_pairs_that_break_it) {
    const json_t *violation = field_item(check("Tracks |> {T2} <: {R1 |-> T2}", 1), "details", 0);
    assert_has(field_text(violation, "reason"), "{(R2 |-> T2)}");
    cr_assert_str_eq(field_text(field_item(violation, "rows", 0), "key"), "R2");
}

Test(check, the_limit_cuts_explanations_and_not_counts) {
    check("!r.(r : Route => bfalse)", 1);
    const json_t *rule =
        field_item(wheeltap_json("check --subject t.csv --rules r.rules --limit 1", 1), "rules", 0);
    cr_assert(field_count(rule, "violations") == 3 && field_size(rule, "details") == 1);
}

Test(check, a_rule_file_reports_each_bad_rule_with_its_place) {
    put("t.csv", TABLE);
    put("r.rules", "rule a\n  [formal] Trakcs = {}\nrule b\n  [formal] Entry = Route\n");
    assert_refused("check --subject t.csv --rules r.rules", "r.rules:2:12: error:");
    assert_refused("check --subject t.csv --rules r.rules", "r.rules:4:20: error:");
    put("r.rules", "rule a\n  [for] every route\n");
    assert_refused("check --subject t.csv --rules r.rules", "[formal]");
    put("r.rules", "rule a\n  [sensitivity] {Tracks}: QQ\n  [formal] btrue\n");
    assert_refused("check --subject t.csv --rules r.rules", "r.rules:2:27: error:");
    put("r.rules", "define a == b\ndefine b == a\nrule c\n[formal] a = 1\n");
    assert_refused("check --subject t.csv --rules r.rules", "itself");
    put("r.rules", "rule a\n[formal] Tracks\n");
    assert_refused("check --subject t.csv --rules r.rules", "must be a predicate");
}

Test(check, carlisle_has_the_published_violations) {
    NEEDS_SHARED();
    g_autoptr(json_t) expected = json_load_file(SHARED "/cases/carlisle/expected.json", 0, NULL);
    const json_t *counts = json_object_get(expected, "violations");
    const json_t *found = wheeltap_json("check " CARLISLE, 1);
    cr_assert_eq(field_size(found, "rules"), json_object_size(counts));
    for (size_t i = 0; i < field_size(found, "rules"); i++) {
        const json_t *rule = field_item(found, "rules", i);
        cr_assert(json_equal(json_object_get(rule, "violations"),
                             json_object_get(counts, field_text(rule, "name"))));
    }
}

Test(check, a_slip_in_the_frame_of_a_rule_file_is_refused_with_its_place) {
    const char *const slips[][2] = {
        {"rule a [formal] btrue /* open", "r.rules:1:23: error: this comment is never closed"},
        {"rule a\n[formal] btrue\n[reprot] \"x\"", "r.rules:3:1: error: there is no section [reprot]"},
        {"rule [formal] btrue", "a name must follow 'rule'"},
        {"rule a\nbtrue\n", "r.rules:2:1: error: expected a section"},
        {"rule a [formal] btrue\nrule a [formal] btrue", "r.rules:2:6: error: there are two rules named 'a'"},
        {"define d == 1\ndefine d == 2\nrule a [formal] d = 1", "'d' has two different definitions"},
        {"define d == 1 2\nrule a [formal] d = 1", "r.rules:1:15: error: expected an operator"},
        {"[formal] btrue", "[formal] belongs to no rule"},
        {"rule a\n[formal] btrue\n[formal] bfalse", "r.rules:3:1: error: this rule has a [formal] already"}};
    put("t.csv", TABLE);
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        put("r.rules", slips[i][0]);
        assert_refused("check --subject t.csv --rules r.rules", slips[i][1]);
    }
    cr_assert_eq(field_count(check("/* a\nrule b */ bfalse", 1), "violations"), 1);
}
