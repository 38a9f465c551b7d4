#include "engine/rating/figures.h"

#include "base/hash.h"
#include "gp/faults.h"

// Verdicts of one rule on one fault, beyond which compiling is likely to repay its cost.
static const double WORTH_COMPILING_PER_RULE = 1e7;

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

void rater_use(Rater *rater, Ledger *ledger, const Project *project, json_t *document) {
    static const char *const WAYS[] = {
        [COMPILED_NOT] = "interpreted", [COMPILED_BEFORE] = "cached", [COMPILED_NOW] = "compiled"};
    rater->ledger = ledger;
    rater->ground_digest = ground_digest(rater->dataset, project);
    json_object_set_new(document_environment(document), "rules", json_string(WAYS[rater->compiled]));
}

Cell rater_checks(Arena *arena, const Rater *rater, const Word *columns) {
    const Panel *panel = rater->panel;
    Word *concerned = ARENA_ARRAY(arena, Word, bits_words(panel->checks));
    BITS_EACH(index, columns, bits_words(rater->dataset->columns->len)) {
        const Cell checks = panel->sweeper->concerned(panel->judge, dataset_column(rater->dataset, index));
        bits_add_all(concerned, checks.items, checks.count);
    }
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, panel->checks);
    uint32_t count = 0;
    BITS_EACH(check, concerned, bits_words(panel->checks)) {
        items[count++] = check;
    }
    return (Cell){items, count};
}

uint64_t rater_digest(const Rater *rater, Cell checks) {
    uint64_t hash = hash_mix(hash_mix(rater->ground_digest, rater->seed), rater->audit);
    for (uint32_t i = 0; i < checks.count; i++)
        hash = hash_mix(hash, rater->digests->rules[checks.items[i]]);
    return hash;
}
