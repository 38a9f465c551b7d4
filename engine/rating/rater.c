#include "engine/rating/figures.h"

#include "gp/faults.h"

// Verdicts of one rule on one fault, beyond which compiling is likely to repay its cost.
static const double WORTH_COMPILING_PER_RULE = 2e7;

static bool repays_compiling(const Rater *rater) {
    double verdicts = 0;
    for (guint i = 0; i < rater->dataset->columns->len; i++) {
        const Column *column = dataset_column(rater->dataset, i);
        const uint32_t rules =
            column->subject ? rater->panel->sweeper->concerned(rater->panel->judge, column).count : 0;
        double faults = 0;
        for (uint32_t key = 0; rules && key < column->keys.count; key++)
            faults += (double)faults_at_most(column, key, DAMAGE_REPLACE);
        verdicts += rules * (rater->most_faults && faults > (double)rater->most_faults ? 0 : faults);
    }
    return verdicts > WORTH_COMPILING_PER_RULE * rater->panel->checks;
}

Rater rater_new(Station *station, const Request *request, Diagnostics *diagnostics) {
    Rater rater = {.dataset = station->dataset,
                   .panel = rule_panel_new(station, diagnostics),
                   .digests = station_digests(station),
                   .jobs = (unsigned)request->jobs,
                   .seed = request->seed,
                   .most_faults = request->most_faults,
                   .audit = request->verify_all ? AUDIT_ALL
                            : request->verify   ? AUDIT_SAMPLE
                                                : AUDIT_NONE};
    g_autofree char *reason = NULL;
    if (rater.panel && request->jit != JIT_NEVER)
        rater.compiled =
            judge_compile(station->judge, request->jit == JIT_AUTO && !repays_compiling(&rater), &reason);
    if (reason)
        diagnose_warning(diagnostics, NOWHERE, "cannot compile the rules, so they are interpreted: %s",
                         reason);
    return rater;
}
