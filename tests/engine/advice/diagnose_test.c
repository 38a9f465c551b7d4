#include "tests/engine/advice/fixture.h"

SUITE(diagnose);

static const json_t *diagnosis_of(const char *arguments) {
    return json_object_get(wheeltap_json(TEXT("diagnose %s", arguments), 0), "diagnosis");
}

static const json_t *rule_of(const json_t *diagnosis, const char *name) {
    return find_item(json_object_get(diagnosis, "rules"), "name", name);
}

Test(diagnose, contributions_are_those_of_really_dropping_each_rule) {
    const uint64_t all = detected_by(ALL_RULES);
    const json_t *diagnosis = diagnosis_of(FIXTURE);
    cr_assert_eq(field_count(diagnosis, "detected"), all);
    unsigned kept = ALL_RULES, falls = 0;
    for (unsigned i = 0; i < FIXTURE_RULES; i++) {
        const json_t *rule = field_item(diagnosis, "rules", i);
        const uint64_t without = detected_by(ALL_RULES & ~(1U << i));
        cr_assert_eq(field_count(rule, "detected"), detected_by(1U << i), "%s", compact(rule));
        cr_assert_eq(field_count(rule, "alone"), all - without, "%s", compact(rule));
        kept &= ~((unsigned)field_true(rule, "spare") << i);
        falls += without < all;
    }
    cr_assert(kept != ALL_RULES && detected_by(kept) == all);
    cr_assert_eq(field_count(json_object_get(diagnosis, "applicability"), "falls"), falls);
}

Test(diagnose, of_equal_rules_the_first_stays) {
    put_rules(LOWER | LOWER_AGAIN | SOME);
    const json_t *diagnosis = diagnosis_of(FIXTURE);
    assert_json(json_object_get(rule_of(diagnosis, "lower"), "equal_to"), "['lower_again']");
    assert_json(json_object_get(rule_of(diagnosis, "some"), "subsumed_by"), "['lower','lower_again']");
    cr_assert(!field_true(rule_of(diagnosis, "lower"), "spare"));
    cr_assert(field_true(rule_of(diagnosis, "lower_again"), "spare"));
    cr_assert(!field_true(json_object_get(diagnosis, "applicability"), "passed"));
    const char *text = wheeltap("diagnose " FIXTURE).out;
    assert_has(text, "not all can go");
    assert_has(text, "compound");
    assert_has(text, "It falls for no rule");
}

Test(diagnose, idle_rules_are_told_apart) {
    put_rules(ALL_RULES);
    const json_t *diagnosis = diagnosis_of(FIXTURE);
    const char *const expected[][3] = {{"any", "detects_nothing", ""},
                                       {"vacuous", "detects_nothing", "never"},
                                       {"no_spare", "needed", "never"},
                                       {"layout", "not_run", ""}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
        const json_t *rule = rule_of(diagnosis, expected[i][0]);
        cr_assert(field_is(rule, "status", expected[i][1]), "%s", compact(rule));
        cr_assert_eq(field_true(rule, "guard_never_true"), *expected[i][2] != 0, "%s", compact(rule));
    }
    assert_json(json_object_get(diagnosis, "unread_columns"), "['Signal']");
}

Test(diagnose, a_guard_is_false_only_if_every_part_is_and_none_is_ill_defined) {
    const char *const formulas[][2] = {{"card(Clear) > 9 => Clear = {}", "never"},
                                       {"card(Clear) > 1 => Clear /= {}", ""},
                                       {"(card(Clear) > 9 => Clear = {}) & Clear /= {}", ""},
                                       {"!r.(r : Route & 1 / (card(Clear) - 5) > 9 => r : dom(Clear))", ""}};
    for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++) {
        put_rules(0);
        put("r.rules", TEXT("rule r\n[formal] %s\n", formulas[i][0]));
        cr_assert_eq(field_true(rule_of(diagnosis_of(FIXTURE), "r"), "guard_never_true"),
                     *formulas[i][1] != 0, "%s", formulas[i][0]);
    }
}

Test(diagnose, a_one_sided_rule_is_named_until_its_converse_is_written) {
    put_rules(LOWER);
    // Of four tracks, the three routes lack two, two and three.
    assert_json(json_object_get(diagnosis_of(FIXTURE), "one_sided"),
                "[{'column':'Clear','blind_to':'extra','rules':['lower'],'faults':7,'detected':0,'ratio':0.0,"
                "'drawn':false}]");
    put("c.rules", "rule upper\n[formal] Clear <: Path\n");
    cr_assert_eq(field_size(diagnosis_of(FIXTURE " --rules c.rules"), "one_sided"), 0);
    put_rules(LAYOUT);
    cr_assert(field_is(field_item(diagnosis_of(FIXTURE " --rules c.rules"), "one_sided", 0), "blind_to",
                       "missing"));
}

Test(diagnose, one_data_set_is_enough_to_make_a_rule_needed) {
    put("a/t.csv", "Route,Tracks\nR1,T1\n");
    put("b/t.csv", "Route,Tracks\nR1,T1\nR2,T2\n");
    put("r.rules", "rule first\n[formal] Tracks[{R1}] /= {}\n"
                   "rule others\n[formal] !r.(r : Route & r /= R1 => Tracks[{r}] /= {})\n");
    put("wheeltap.yaml", "rules: [r.rules]\ndatasets: {a: {subject: [a/t.csv]}, b: {subject: [b/t.csv]}}\n");
    cr_assert(field_true(rule_of(diagnosis_of("--dataset a"), "others"), "guard_never_true"));
    const json_t *diagnosis = diagnosis_of(""), *rate = wheeltap_json("rate --exact", 0);
    cr_assert(!field_true(rule_of(diagnosis, "others"), "guard_never_true"));
    cr_assert(field_is(rule_of(diagnosis, "others"), "status", "needed"));
    cr_assert_eq(field_count(diagnosis, "faults"), sum_of(rate, "mutants"));
    cr_assert_eq(field_count(diagnosis, "detected"), sum_of(rate, "detected"));
}

Test(diagnose, carlisle_agrees_with_the_published_counts) {
    NEEDS_SHARED();
    g_autoptr(json_t) expected = json_load_file(SHARED "/cases/carlisle/expected.json", 0, NULL);
    const json_t *diagnosis = diagnosis_of(CARLISLE);
    cr_assert_eq(field_count(diagnosis, "faults"), sum_of(expected, "mutants"));
    cr_assert_eq(field_count(diagnosis, "detected"), sum_of(expected, "detected"));
    for (size_t r = 0; r < field_size(diagnosis, "rules"); r++) {
        const json_t *rule = field_item(diagnosis, "rules", r);
        uint64_t detected = 0;
        for (size_t i = 0; i < field_size(expected, "exact"); i++)
            detected += field_count(json_object_get(field_item(expected, "exact", i), "by_rule"),
                                    field_text(rule, "name"));
        cr_assert_eq(field_count(rule, "detected"), detected);
    }
    cr_assert(field_is(rule_of(diagnosis, "some_track_cleared"), "status", "detects_nothing"));
}

Test(diagnose, samples_are_marked_and_threads_change_nothing) {
    cr_assert_eq(wheeltap("station --routes 100 --tables 1 --output s").status, 0);
    const json_t *whole = diagnosis_of("s --jobs 1"), *drawn = diagnosis_of("s --most-faults 1");
    cr_assert(json_equal(whole, diagnosis_of("s --jobs 3")));
    cr_assert(json_equal(wheeltap_json("plan s --jobs 1", 0), wheeltap_json("plan s --jobs 3", 0)));
    cr_assert(field_true(drawn, "drawn") && !field_true(whole, "drawn"));
    cr_assert_float_eq(field_number(drawn, "detected") / field_number(whole, "detected"), 1, 0.02);
    assert_has(wheeltap("diagnose s --most-faults 1").out, "are estimates");
    assert_has(wheeltap("plan s --most-faults 1").out, "are estimates");
}
