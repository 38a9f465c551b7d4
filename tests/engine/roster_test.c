#include "tests/support/support.h"

SUITE(roster);

static void assert_same(const json_t *a, const json_t *b, const char *key) {
    cr_assert(json_object_get(a, key), "there is no %s", key);
    cr_assert(json_equal(json_object_get(a, key), json_object_get(b, key)), "%s differs", key);
}

Test(roster, a_rule_has_its_formula_and_report_as_written) {
    shell("cp -r " JUNCTION "/. .");
    put("repaired.rules", "rule a\r\n  [formal]\r\n    !r.(r : Route =>\r\n      ct_clear[{r}] ≠ {})\r\n"
                          "  [report] \"{{{r}}} has {card(ct_clear[{r}])}\"\r\n"
                          "rule b [formal] (1 = 1) & (ct_clear /= {}) // why\n");
    const json_t *document = wheeltap_json("rate --exact", 0);
    const json_t *a = field_item(document, "rules", 0), *b = field_item(document, "rules", 1);
    cr_assert_str_eq(field_text(a, "formula"), "!r.(r : Route =>\n  ct_clear[{r}] ≠ {})");
    cr_assert_str_eq(field_text(a, "report"), "{{{r}}} has {card(ct_clear[{r}])}");
    cr_assert_str_eq(field_text(b, "formula"), "(1 = 1) & (ct_clear /= {})");
    cr_assert(json_is_null(json_object_get(b, "report")));
    cr_assert_null(json_object_get(document, "diagnosis"));
}

Test(roster, rate_and_mine_advise_as_diagnose_and_plan_do) {
    const json_t *rated = wheeltap_json("rate " JUNCTION, 0);
    const json_t *mined = wheeltap_json("mine " JUNCTION " --budget 0", 1);
    const char *const shared[] = {"thresholds", "rules", "contracts", "diagnosis", "effort"};
    for (size_t i = 0; i < G_N_ELEMENTS(shared); i++)
        assert_same(rated, mined, shared[i]);
    assert_same(rated, wheeltap_json("diagnose " JUNCTION, 0), "diagnosis");
    const json_t *planned = json_object_get(wheeltap_json("plan " JUNCTION, 0), "effort");
    assert_same(json_object_get(rated, "effort"), planned, "overall");
    assert_same(json_object_get(rated, "effort"), planned, "target");
}
