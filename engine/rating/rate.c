#include "engine/rating/rate.h"

#include "engine/advice/min_score.h"
#include "engine/describe.h"
#include "engine/mining/mine.h"
#include "engine/mining/sieve.h"
#include "engine/rating/mutators.h"
#include "engine/rating/roster.h"
#include "engine/rating/rows.h"
#include "engine/rating/sampled.h"

typedef struct Rating {
    const Workspace *workspace;
    const Request *request;
    json_t *document;
    Ledger *ledger;
    const Verdicts *verdicts;
    GPtrArray *standings;
    const Library *library; // NULL for exact figures alone
    Kills *kills;           // NULL if no advice is given
    json_t *exact;          // a list of rows for each data set
    json_t *sampled;
    json_t *survivors;
    uint64_t audited;
    int64_t judging; // microseconds
} Rating;

// One survivor for each column and kind: a sampled one, which is a near miss, where there is one.
static void add_survivors(Rating *rating, const Station *station, const Figures *exact,
                          const Figures *sampled) {
    g_autoptr(Arena) arena = arena_new();
    for (guint i = 0; i < station->dataset->columns->len; i++) {
        for (Damage damage = 0; damage < DAMAGE_COUNT; damage++) {
            const Figure *rows[] = {&exact[i][damage], sampled ? &sampled[i][damage] : &(Figure){0}};
            const Mutant *survivor = &rows[rows[1]->survivor.count > 0]->survivor;
            for (size_t r = 0; r < G_N_ELEMENTS(rows); r++)
                rating->audited += rows[r]->tally ? rows[r]->tally->audited : 0;
            if (survivor->count)
                json_array_append_new(rating->survivors,
                                      json_pack("{s:s, s:s, s:s, s:o}", "dataset", station->dataset->name,
                                                "column", dataset_column(station->dataset, i)->name, "kind",
                                                damage_name(damage), "edits",
                                                describe_edits(arena, survivor)));
        }
    }
}

static bool rate_station(Rating *rating, Station *station, Diagnostics *diagnostics) {
    const Project *project = rating->workspace->project;
    Rater rater = rater_new(station, rating->request, diagnostics);
    Standing *standing =
        rater.panel ? standing_new(rating->workspace, station, rater.panel, rating->verdicts, diagnostics)
                    : NULL;
    if (!standing)
        return false;
    g_ptr_array_add(rating->standings, standing);
    rater_use(&rater, rating->ledger, project, rating->document);
    Sieve *sieve = standing->precedents->len ? sieve_new(station, standing, 0, NULL, rater.jobs) : NULL;
    if (sieve)
        sieve_attach(sieve, &rater);
    if (rating->kills)
        kills_attach(rating->kills, station, &rater);
    const int64_t start = g_get_monotonic_time();
    Figures *exact = rate_exactly(&rater, diagnostics);
    rating->judging += g_get_monotonic_time() - start;
    if (exact && rating->kills)
        kills_settle(rating->kills);
    if (exact && sieve)
        sieve_settle(sieve, exact);
    Figures *sampled = exact && rating->library
                           ? rate_by_sampling(&rater, station->ground, rating->library, diagnostics)
                           : NULL;
    if (!exact || (rating->library && !sampled))
        return false;
    json_array_append_new(rating->exact, rows_describe(station, (const Figures *)exact, project, false));
    json_array_append_new(rating->sampled,
                          sampled ? rows_describe(station, (const Figures *)sampled, project, true)
                                  : json_array());
    add_survivors(rating, station, (const Figures *)exact, (const Figures *)sampled);
    return true;
}

static json_t *describe_datasets(const Rating *rating) {
    const GPtrArray *stations = rating->workspace->stations;
    json_t *datasets = json_array();
    for (guint i = 0; stations->len > 1 && i < stations->len; i++)
        json_array_append_new(datasets, json_pack("{s:s, s:O, s:O}", "name",
                                                  ((const Station *)stations->pdata[i])->dataset->name,
                                                  "exact", json_array_get(rating->exact, i), "sampled",
                                                  json_array_get(rating->sampled, i)));
    return datasets;
}

// `--exact` is the quick gate, and only the page shows advice. A shard has no figures to advise on.
static bool gives_advice(const Request *request, const Ledger *ledger) {
    return !ledger_is_shard(ledger) && (!request->exact || !g_strcmp0(request->format, "html"));
}

static Outcome rate_workspace(const Workspace *workspace, const Request *request, Ledger *ledger,
                              Diagnostics *diagnostics) {
    Arena *arena = workspace->arena;
    g_autoptr(json_t) document = workspace_document(workspace, "rate");
    g_autoptr(json_t) exact = json_array();
    g_autoptr(json_t) sampled = json_array();
    g_autoptr(json_t) survivors = json_array();
    Rating rating = {.workspace = workspace,
                     .request = request,
                     .document = document,
                     .ledger = ledger,
                     .verdicts = verdicts_for(workspace, request, document, diagnostics),
                     .standings = arena_list(arena),
                     .kills = gives_advice(request, ledger) ? kills_new(arena) : NULL,
                     .exact = exact,
                     .sampled = sampled,
                     .survivors = survivors};
    if (!rating.verdicts || (!request->exact && !(rating.library = mutators_for_rating(
                                                      workspace, request, ledger, document, diagnostics))))
        return (Outcome){0};
    for (guint i = 0; i < workspace->stations->len; i++)
        if (!rate_station(&rating, workspace->stations->pdata[i], diagnostics))
            return (Outcome){0};
    json_object_update_new(
        document,
        json_pack("{s:o, s:o, s:o, s:o, s:o, s:O, s:o}", "seed", json_count(request->seed), "columns",
                  workspace_columns(workspace), "exact", rows_merge(exact, workspace->project), "sampled",
                  rows_merge(sampled, workspace->project), "datasets", describe_datasets(&rating), "examples",
                  survivors, "verified", json_count(rating.audited)));
    const bool failed_contract = roster_describe(document, workspace, exact);
    if (rating.kills)
        roster_advise(document, workspace, rating.kills, request->seed);
    json_object_set_new(document, "verdicts",
                        standings_describe(rating.verdicts, rating.standings, request->dataset));
    json_object_set_new(document_environment(document), "exact_seconds",
                        json_real((double)rating.judging / G_USEC_PER_SEC));
    return (Outcome){g_steal_pointer(&document), failed_contract};
}

Outcome rate_rules(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics);
    if (!workspace)
        return (Outcome){0};
    Ledger *ledger = ledger_open(arena, request, workspace_home(workspace));
    const Outcome rated = ledger_close(ledger, rate_workspace(workspace, request, ledger, diagnostics));
    return min_score_judge(rated, request, diagnostics);
}
