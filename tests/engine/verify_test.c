#include "engine/campaign/rule_panel.h"
#include "engine/rating/figures.h"
#include "tests/support/support.h"

SUITE(verify);

static uint32_t hear_nothing(void *seat G_GNUC_UNUSED, const Mutant *mutant G_GNUC_UNUSED,
                             uint32_t *detecting) {
    *detecting = 0;
    return 0;
}

Test(verify, a_wrong_verdict_is_an_internal_fault) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    Station *station = open_workspace(JUNCTION, NEED_RULES)->stations->pdata[0];
    Panel deaf = *rule_panel_new(station, diagnostics);
    deaf.hear = hear_nothing;
    cr_assert_not_null(rate_exactly(&(Rater){station->dataset, &deaf, 1, 0, AUDIT_NONE}, diagnostics));
    cr_assert_null(rate_exactly(&(Rater){station->dataset, &deaf, 1, 0, AUDIT_SAMPLE}, diagnostics));
    cr_assert(diagnostics_internal(diagnostics));
    assert_has(diagnostics_text(diagnostics), "the evaluators disagree");
}

Test(verify, a_mutant_too_large_to_evaluate_fails_the_run_and_is_no_detection) {
    put("t.csv", "Route,Size\nR1,62\n");
    put("r.rules", "rule big\n[formal] !n.(n : ran(Size) => 2 ** n > 0)\n");
    assert_refused("rate --exact --subject t.csv --rules r.rules",
                   "r.rules:2:31: error: the rule 'big' cannot be evaluated");
}
