#include "engine/campaign/rule_panel.h"
#include "engine/rating/figures.h"
#include "tests/support/support.h"

SUITE(verify);

static void sweep_nothing(void *seat G_GNUC_UNUSED, uint32_t check G_GNUC_UNUSED, const Family *family,
                          Word *detected) {
    bits_clear(detected, bits_words(family->column->values.count));
}

Test(verify, a_wrong_verdict_is_an_internal_fault) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    Station *station = open_workspace(JUNCTION, NEED_RULES)->stations->pdata[0];
    Rater rater = rater_new(station, &(Request){.jobs = 1}, diagnostics);
    Panel deaf = *rater.panel;
    Sweeper sweeper = *deaf.sweeper;
    sweeper.sweep = sweep_nothing;
    deaf.sweeper = &sweeper;
    rater.panel = &deaf;
    cr_assert_not_null(rate_exactly(&rater, diagnostics));
    rater.audit = AUDIT_SAMPLE;
    cr_assert_null(rate_exactly(&rater, diagnostics));
    cr_assert(diagnostics_internal(diagnostics));
    assert_has(diagnostics_text(diagnostics), "the evaluators disagree");
}

Test(verify, a_mutant_too_large_to_evaluate_fails_the_run_and_is_no_detection) {
    put("t.csv", "Route,Size\nR1,62\n");
    put("r.rules", "rule big\n[formal] !n.(n : ran(Size) => 2 ** n > 0)\n");
    assert_refused("rate --exact --subject t.csv --rules r.rules",
                   "r.rules:2:31: error: the rule 'big' cannot be evaluated");
}
