#include "engine/mining/mine.h"

#include "engine/describe.h"
#include "engine/mining/findings.h"
#include "engine/mining/search.h"
#include "engine/rating/mutators.h"
#include "engine/rating/roster.h"
#include "engine/rating/rows.h"
#include "engine/runs.h"
#include "reports/document.h"

enum { BUDGET_PER_COLUMN = 40000, LARGEST_BUDGET = 1000000, MOST_CONFIRMED = 500 };

typedef struct Mining {
    const Workspace *workspace;
    const Request *request;
    const Verdicts *verdicts;
    GHashTable *wanted;
    json_t *document;
    Ledger *ledger;
    GPtrArray *sieves; // this and the next two have an entry for each station
    GPtrArray *standings;
    GArray *raters;
    Kills *kills;
    json_t *exact;
    uint64_t searched;
} Mining;

FileName verdict_file(const Project *project, const Request *request) {
    return request->verdicts ? (FileName){request->verdicts, NOWHERE} : project->verdicts;
}

const Verdicts *verdicts_for(const Workspace *workspace, const Request *request, json_t *document,
                             Diagnostics *diagnostics) {
    const FileName file = verdict_file(workspace->project, request);
    const Verdicts *verdicts = verdicts_read(workspace->arena, file, diagnostics);
    if (verdicts && verdicts->source)
        document_add_input(document, file.path, verdicts->source->sha256);
    else if (verdicts && request->verdicts)
        diagnose_warning(diagnostics, NOWHERE, "there is no '%s' yet, so there are no verdicts", file.path);
    return verdicts;
}

static bool add_compounds(Mining *mining, const Rater *rater, Sieve *sieve, Diagnostics *diagnostics) {
    const Ground *ground = sieve->station->ground;
    const uint64_t usual = MIN((uint64_t)BUDGET_PER_COLUMN * ground->sites->len, LARGEST_BUDGET);
    Search search = {.rater = rater,
                     .ground = ground,
                     .kinship = sieve->kinship,
                     .budget = mining->request->budget == NOT_GIVEN ? usual : mining->request->budget};
    const GArray *catches = search_compounds(&search, diagnostics);
    for (guint i = 0; catches && i < catches->len; i++)
        sieve_add_compound(sieve, &g_array_index(catches, Catch, i).mutant,
                           &g_array_index(catches, Catch, i).finder);
    mining->searched += search.judged;
    return catches != NULL;
}

static bool mine_station(Mining *mining, Station *station, Diagnostics *diagnostics) {
    const Request *request = mining->request;
    Rater rater = rater_new(station, request, diagnostics);
    Standing *standing =
        rater.panel ? standing_new(mining->workspace, station, rater.panel, mining->verdicts, diagnostics)
                    : NULL;
    if (!standing)
        return false;
    Sieve *sieve = sieve_new(station, standing, request->limit ? request->limit : UINT64_MAX, mining->wanted,
                             rater.jobs);
    sieve_attach(sieve, &rater);
    rater_use(&rater, mining->ledger, mining->workspace->project, mining->document);
    kills_attach(mining->kills, station, &rater);
    Figures *figures = rate_exactly(&rater, diagnostics);
    kills_settle(mining->kills);
    if (!figures || !add_compounds(mining, &rater, sieve, diagnostics))
        return false;
    sieve_settle(sieve, figures);
    json_array_append_new(
        mining->exact, rows_describe(station, (const Figures *)figures, mining->workspace->project, false));
    g_ptr_array_add(mining->sieves, sieve);
    g_ptr_array_add(mining->standings, standing);
    g_array_append_val(mining->raters, rater);
    return true;
}

static void confirm_one(Trial *trial, size_t item, void *shown) {
    trial_judge(trial, &g_array_index((GArray *)shown, Mutant, item),
                tally_new(trial->arena, trial->panel->checks), 1);
    progress_advance(trial->progress, 1);
}

// Nobody should spend time on a survivor that only the fast evaluator believes in.
static bool describe_and_confirm(const Mining *mining, json_t *document, Diagnostics *diagnostics) {
    Arena *arena = mining->workspace->arena;
    GArray **shown = ARENA_ARRAY(arena, GArray *, mining->sieves->len);
    for (guint i = 0; i < mining->sieves->len; i++)
        shown[i] = arena_vector(arena, sizeof(Mutant));
    findings_describe(document, mining->sieves, mining->request->limit, shown);
    uint64_t confirmed = 0;
    uint64_t total = 0;
    for (guint i = 0; i < mining->sieves->len; i++) {
        const Rater *rater = &g_array_index(mining->raters, Rater, i);
        const size_t count = rater->audit ? shown[i]->len : MIN(shown[i]->len, MOST_CONFIRMED);
        if (!campaign_run(
                arena,
                &(Campaign){rater->panel, rater->jobs, 0, "confirming", count, count, confirm_one, shown[i]},
                diagnostics))
            return false;
        confirmed += count;
        total += shown[i]->len;
    }
    json_object_set_new(document, "confirmed", json_count(confirmed));
    json_object_set_new(document, "unconfirmed", json_count(total - confirmed));
    return true;
}

static json_t *mine_workspace(const Workspace *workspace, const Request *request, GHashTable *wanted,
                              Ledger *ledger, Diagnostics *diagnostics) {
    Arena *arena = workspace->arena;
    g_autoptr(json_t) document = workspace_document(workspace, "mine");
    g_autoptr(json_t) exact = json_array();
    Mining mining = {workspace,
                     request,
                     verdicts_for(workspace, request, document, diagnostics),
                     wanted,
                     document,
                     ledger,
                     arena_list(arena),
                     arena_list(arena),
                     arena_vector(arena, sizeof(Rater)),
                     kills_new(arena),
                     exact,
                     0};
    if (!mining.verdicts || !workspace_survey(workspace, diagnostics))
        return NULL;
    for (guint i = 0; i < workspace->stations->len; i++)
        if (!mine_station(&mining, workspace->stations->pdata[i], diagnostics))
            return NULL;
    if (!ledger_is_shard(ledger) && !describe_and_confirm(&mining, document, diagnostics))
        return NULL;
    json_object_update_new(
        document, json_pack("{s:o, s:o, s:o, s:o, s:o, s:o}", "seed", json_count(request->seed), "searched",
                            json_count(mining.searched), "columns", workspace_columns(workspace), "exact",
                            rows_merge(exact, workspace->project), "verdict_file",
                            json_text(verdict_file(workspace->project, request).path), "verdicts",
                            standings_describe(mining.verdicts, mining.standings, request->dataset)));
    roster_describe(document, workspace, exact);
    if (!ledger_is_shard(ledger))
        roster_advise(document, workspace, mining.kills, request->seed);
    return g_steal_pointer(&document);
}

json_t *mine_document(const Workspace *workspace, const Request *request, GHashTable *wanted,
                      Diagnostics *diagnostics) {
    Ledger *ledger = ledger_open(workspace->arena, request, workspace_home(workspace));
    return ledger_close(ledger,
                        (Outcome){mine_workspace(workspace, request, wanted, ledger, diagnostics), false})
        .document;
}

json_t *mined_run_load(const char *path, Diagnostics *diagnostics) {
    g_autoptr(json_t) document = run_load(path, diagnostics);
    if (!document || field_is(document, "command", "mine"))
        return g_steal_pointer(&document);
    diagnose_error(diagnostics, NOWHERE, "'%s' is a run of %s, and not of mine", path,
                   field_text(document, "command"));
    return NULL;
}

json_t *mined_item(const json_t *document, const char *id) {
    static const char *const LISTS[] = {"groups", "survivors", "wanted"};
    for (size_t l = 0; l < G_N_ELEMENTS(LISTS); l++) {
        for (size_t i = 0; i < field_size(document, LISTS[l]); i++) {
            json_t *item = json_array_get(json_object_get(document, LISTS[l]), i);
            if (field_is(item, "id", id))
                return item;
            if (field_is(json_object_get(item, "example"), "id", id))
                return json_object_get(item, "example");
        }
    }
    return NULL;
}

Outcome mine_survivors(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics);
    json_t *document = workspace ? mine_document(workspace, request, NULL, diagnostics) : NULL;
    bool unreviewed = false;
    for (size_t i = 0; i < field_size(document, "groups"); i++)
        unreviewed |= field_count(field_item(document, "groups", i), "unreviewed") > 0;
    return (Outcome){document, unreviewed};
}
