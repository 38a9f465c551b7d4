#include "tests/support/support.h"

SUITE(naples);

#define NAPLES ROOT "/examples/naples"

static const json_t *signals_of(const json_t *document) {
    return json_object_get(field_item(document, "histories", 0), "signals");
}

Test(naples, only_the_dangerous_scenario_is_rejected) {
    const json_t *document = wheeltap_json("check " NAPLES " --limit 0", 1);
    cr_assert_eq(field_size(document, "histories"), 4);
    assert_json(json_object_get(document, "partial"), "['inputs-1','inputs-2']");
    for (size_t i = 0; i < field_size(document, "rules"); i++) {
        const json_t *rule = field_item(document, "rules", i);
        cr_assert_eq(field_count(rule, "violations"),
                     field_is(rule, "name", "curves::train_ahead_normal") ? 10 : 0);
        for (size_t v = 0; v < field_size(rule, "details"); v++) {
            cr_assert_str_eq(field_text(field_item(rule, "details", v), "dataset"), "scenario-3");
            cr_assert_eq(field_count(field_item(rule, "details", v), "instant"), 41 + v);
        }
    }
    assert_refused("check " NAPLES " --dataset inputs-1", "is a partial history");
    assert_refused("complete " NAPLES, "inputs-1, inputs-2 have open cells");
}

Test(naples, the_papers_axioms_force_the_speed_curves_from_the_inputs) {
    const json_t *document =
        wheeltap_json("complete " NAPLES " --dataset inputs-1 --rules " NAPLES "/kernel.rules", 1);
    const json_t *given = signals_of(wheeltap_json("check " NAPLES " --dataset scenario-1", 0));
    const json_t *forced = json_object_get(document, "forced");
    assert_json(json_object_get(find_item(forced, "name", "exit(sba_1)"), "spans"),
                "[[1,4,'0'],[5,10,'65'],[11,60,'0']]");
    for (int i = 0; i < 12; i++) {
        const char *name = TEXT("%s(sba_%d)", i % 2 ? "exit" : "entry", 1 + i / 2);
        assert_json(json_object_get(find_item(forced, "name", name), "spans"),
                    compact(json_object_get(find_item(given, "name", name), "spans")));
    }
    cr_assert_str_eq(field_text(field_item(document, "unforced", 0), "name"), "running(sba_1)");
}

Test(naples, a_completion_is_a_log_to_check_and_a_test_to_run) {
    const json_t *document =
        wheeltap_json("complete " NAPLES " --dataset inputs-2 --output t.json --history h.csv", 0);
    cr_assert(json_equal(signals_of(document),
                         signals_of(wheeltap_json("check " NAPLES " --dataset scenario-2", 0))));
    cr_assert(
        json_equal(signals_of(document),
                   signals_of(wheeltap_json("check " NAPLES " --dataset inputs-2 --subject h.csv", 0))));
    cr_assert_eq(wheeltap("run t.json --source " NAPLES "/kernel.c").status, 0);
    cr_assert_eq(wheeltap("complete " NAPLES " --dataset inputs-1 --output t.csv").status, 0);
    cr_assert_eq(wheeltap("run t.csv --source " NAPLES "/kernel.c").status, 0);
    put("blind.c", shell("sed 's/ - occupied(LAST.route. + 1)//' " NAPLES "/kernel.c").out);
    const json_t *failure = field_item(wheeltap_json("run t.json --source blind.c", 1), "failures", 0);
    cr_assert_eq(field_count(failure, "step"), 33, "the second train sets out with the first ahead");
}

// Of 360 cells, a route holds sba_1 for 7 instants, the next four for 17, 27, 37 and 47, and sba_6 for 56.
Test(naples, rate_and_mine_find_the_direction_of_idle_sections_free) {
    const char *project = NAPLES " --dataset scenario-1 --rules " NAPLES "/kernel.rules";
    const json_t *rows = json_object_get(wheeltap_json(TEXT("rate %s --exact", project), 0), "exact");
    cr_assert_eq(field_count(find_row(rows, "running", "replace"), "detected"), 7 + 17 + 27 + 37 + 47 + 56);
    cr_assert_eq(field_count(find_row(rows, "entry", "replace"), "detected"), 1800);
    const json_t *mined = wheeltap_json(TEXT("mine %s --limit 3 --budget 0", project), 1);
    cr_assert_gt(field_size(mined, "survivors"), 0);
    cr_assert_eq(field_size(mined, "histories"), 1);
}
