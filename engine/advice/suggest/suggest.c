// The data is rated three times: by the old rules, to find the survivors; by all proposals, to choose among
// them and give each its contract; and by the old rules with the very text that is printed, which gives the
// figures and must bear out what the choice expected.
#include "engine/advice/suggest/suggest.h"

#include "engine/advice/suggest/findings.h"
#include "engine/advice/suggest/holdout.h"
#include "engine/advice/suggest/names.h"
#include "engine/advice/suggest/quarry.h"
#include "engine/describe.h"
#include "engine/rating/contracts.h"
#include "engine/rating/rows.h"
#include "engine/rating/statistics.h"
#include "reports/document.h"

typedef struct Advice {
    Arena *arena;
    const Workspace *workspace;
    const Request *request;
    Diagnostics *diagnostics;
    Quarry *quarry;
    const json_t *before; // merged rows; so is the next
    const json_t *after;
    GPtrArray *columns; // the weak ones
    GPtrArray *chosen;
    json_t *near_rules;
} Advice;

static Station *station_at(const GPtrArray *stations, guint index) {
    return stations->pdata[index];
}

// Without a rule file, the machines' own properties are all the rules that there are.
static const Workspace *open_with_any_rules(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    g_autoptr(Diagnostics) said_later = diagnostics_new();
    const Project *project = project_open(arena, request, said_later);
    const unsigned rules = project && project->rules->len ? NEED_RULES : 0;
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | rules, diagnostics);
    for (guint s = 0; workspace && !rules && s < workspace->stations->len; s++) {
        Station *station = station_at(workspace->stations, s);
        station->rules = rules_prepare(station->dataset, workspace->book, diagnostics);
        if (!station->rules)
            return NULL;
    }
    return workspace;
}

// Takes over a list of rows for each data set, which may be NULL.
static const json_t *merged(const Advice *advice, json_t *lists) {
    return lists ? arena_json(advice->arena,
                              rows_merge(arena_json(advice->arena, lists), advice->workspace->project))
                 : NULL;
}

static bool find_weak_columns(Advice *advice) {
    const Workspace *workspace = advice->workspace;
    const Dataset *dataset = station_at(workspace->stations, 0)->dataset;
    g_autoptr(GPtrArray) asked = g_ptr_array_new();
    for (guint i = 0; i < advice->request->columns->len; i++) {
        const Column *column =
            dataset_find_column(dataset, advice->request->columns->pdata[i], NOWHERE, advice->diagnostics);
        if (!column)
            return false;
        if (!column->subject)
            return diagnose_error(
                advice->diagnostics, NOWHERE,
                "'%s' belongs to the reference, which is trusted; name a column of the subject",
                column->name);
        g_ptr_array_add(asked, (void *)column);
    }
    advice->before = merged(advice, quarry_rate(advice->quarry, workspace->stations, workspace->project,
                                                advice->request, advice->diagnostics));
    for (guint i = 0; advice->before && i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if ((!asked->len || g_ptr_array_find(asked, column, NULL)) &&
            rows_sum(advice->before, column->name, "detected") <
                rows_sum(advice->before, column->name, "mutants"))
            g_ptr_array_add(advice->columns, (void *)column);
    }
    return advice->before != NULL;
}

// Two columns may give one name, once the marks in theirs are dropped.
static void give_names(const Advice *advice, const GPtrArray *proposals) {
    GHashTable *given = arena_name_table(advice->arena);
    for (guint i = 0; i < proposals->len; i++) {
        Wording *wording = &((Proposal *)proposals->pdata[i])->wording;
        const char *name = name_unused(advice->arena, advice->workspace, wording->name);
        for (unsigned n = 2; !g_hash_table_add(given, (void *)name); n++)
            name = name_unused(advice->arena, advice->workspace,
                               arena_printf(advice->arena, "%s_%u", wording->name, n));
        wording->name = name;
    }
}

static void write_contracts(const Advice *advice, Proposal *proposal, const Rule *rule, const json_t *lists) {
    const Dataset *dataset = station_at(advice->workspace->stations, 0)->dataset;
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if (!rule_reads(rule, column) ||
            strcmp(name_in_prose(advice->arena, column->identifier), column->identifier) != 0)
            continue;
        g_autoptr(GString) ratings = g_string_new(NULL);
        for (Damage damage = 0; damage < DAMAGE_MIXED; damage++) {
            double ratio = 0;
            rows_rule_ratio(lists, column->name, damage, rule->text->name, &ratio);
            const Level level = level_of(ratio, advice->workspace->project->thresholds);
            if (ratio > 0 && level > LEVEL_NONE)
                g_string_append_printf(ratings, " %s", damage_rating(damage, level));
        }
        if (ratings->len)
            g_ptr_array_insert(proposal->contracts, column == proposal->column ? 0 : -1,
                               arena_printf(advice->arena, "{%s}:%s", column->identifier, ratings->str));
    }
}

// What the judge has to say against the search, or against text that was made here, is no fault of the
// user's.
static bool blame_search(const Advice *advice, const Diagnostics *said) {
    diagnostics_append(advice->diagnostics, said);
    diagnose_internal(advice->diagnostics, "a suggested rule failed its check");
    return false;
}

static bool choose(Advice *advice, const GPtrArray *proposals) {
    const Workspace *workspace = advice->workspace;
    g_autoptr(Diagnostics) said = diagnostics_new();
    GPtrArray *stations = arena_list(advice->arena);
    for (guint s = 0; s < workspace->stations->len; s++) {
        Station *station = arena_copy(advice->arena, station_at(workspace->stations, s), sizeof(Station));
        station->rules = arena_list(advice->arena);
        g_ptr_array_add(stations, station);
        for (guint i = 0; i < proposals->len; i++) {
            const Rule *rule = proposal_prepare(workspace, station, proposals->pdata[i], said);
            if (!rule)
                return blame_search(advice, said);
            g_ptr_array_add(station->rules, (void *)rule);
        }
    }
    g_autoptr(json_t) lists =
        quarry_rate_proposals(advice->quarry, stations, proposals, workspace->project, advice->request, said);
    if (!lists)
        return blame_search(advice, said);
    for (guint i = 0; i < proposals->len; i++) {
        for (guint s = 0; s < stations->len; s++)
            if (judge_known(station_at(stations, s)->judge, i)->bindings->len)
                return blame_search(advice, said);
        write_contracts(advice, proposals->pdata[i], station_at(stations, 0)->rules->pdata[i], lists);
    }
    advice->chosen = quarry_choose(advice->quarry, proposals, advice->request->limit);
    return true;
}

static bool search(Advice *advice) {
    const Workspace *workspace = advice->workspace;
    const GPtrArray *found = proposals_find(advice->arena, workspace, workspace->stations, advice->columns,
                                            (unsigned)advice->request->jobs);
    GPtrArray *holding = arena_list(advice->arena);
    give_names(advice, found);
    for (guint i = 0; i < found->len; i++) {
        Proposal *proposal = found->pdata[i];
        if (!proposal->near)
            g_ptr_array_add(holding, proposal);
        else if (json_array_append_new(advice->near_rules,
                                       describe_near_rule(workspace, proposal, advice->diagnostics)))
            return false;
    }
    return choose(advice, holding);
}

static bool meets_new_contracts(const Advice *advice, const json_t *lists, const Source *source) {
    bool any_error = false;
    g_autoptr(json_t) contracts = contracts_judge(advice->workspace, lists, &any_error);
    for (size_t i = 0; i < json_array_size(contracts); i++) {
        const json_t *contract = json_array_get(contracts, i);
        const RuleText *rule =
            g_hash_table_lookup(advice->workspace->book->rule_names, field_text(contract, "rule"));
        if (rule->place.source == source && !field_is(contract, "verdict", "met"))
            return false;
    }
    return true;
}

// Adds the chosen rules to the workspace, as `rate` would read them.
static bool confirm(Advice *advice) {
    const Workspace *workspace = advice->workspace;
    g_autoptr(Diagnostics) said = diagnostics_new();
    g_autoptr(GString) text = g_string_new(NULL);
    uint64_t expected = rows_sum(advice->before, NULL, "detected");
    for (guint i = 0; i < advice->chosen->len; i++) {
        g_string_append(text, proposal_text(advice->arena, advice->chosen->pdata[i]));
        expected += ((const Proposal *)advice->chosen->pdata[i])->gain;
    }
    const Source *source =
        source_from_text(advice->arena, "<suggestions>", arena_string(advice->arena, text->str));
    bool read = rule_book_read(advice->arena, workspace->lexicon, workspace->book, source, said);
    for (guint s = 0; read && s < workspace->stations->len; s++) {
        Station *station = station_at(workspace->stations, s);
        station->rules = rules_prepare(station->dataset, workspace->book, said);
        read = station->rules != NULL;
    }
    json_t *lists =
        read ? quarry_rate(NULL, workspace->stations, workspace->project, advice->request, said) : NULL;
    advice->after = merged(advice, lists);
    return (lists && rows_sum(advice->after, NULL, "detected") == expected &&
            meets_new_contracts(advice, lists, source)) ||
           blame_search(advice, said);
}

static json_t *describe_chosen(const Advice *advice, const json_t *trials) {
    json_t *rules = json_array();
    for (guint i = 0; i < advice->chosen->len; i++) {
        const Proposal *proposal = advice->chosen->pdata[i];
        json_t *rule = describe_proposal(advice->arena, proposal);
        json_object_set_new(rule, "gain", json_count(proposal->gain));
        if (json_array_size(trials))
            json_object_set_new(rule, "found_again", json_count(holdout_count(trials, proposal)));
        json_array_append_new(rules, rule);
    }
    return rules;
}

Outcome suggest_rules(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace = open_with_any_rules(arena, request, diagnostics);
    if (!workspace)
        return (Outcome){0};
    g_autoptr(json_t) document = workspace_document(workspace, "suggest");
    Advice advice = {arena,
                     workspace,
                     request,
                     diagnostics,
                     quarry_new(arena),
                     .columns = arena_list(arena),
                     .chosen = arena_list(arena),
                     .near_rules = arena_json(arena, json_array())};
    if (!find_weak_columns(&advice) || !search(&advice))
        return (Outcome){0};
    g_autoptr(json_t) trials = holdout_run(workspace, advice.columns, (unsigned)request->jobs, diagnostics);
    if (!trials || !confirm(&advice))
        return (Outcome){0};
    json_object_update_new(document, json_pack("{s:o, s:o, s:o, s:o, s:o, s:O, s:o, s:O}", "datasets",
                                               json_count(workspace->stations->len), "mutants",
                                               json_count(rows_sum(advice.before, NULL, "mutants")), "before",
                                               json_count(rows_sum(advice.before, NULL, "detected")), "after",
                                               json_count(rows_sum(advice.after, NULL, "detected")), "rules",
                                               describe_chosen(&advice, trials), "near_rules",
                                               advice.near_rules, "columns",
                                               describe_weak_columns(workspace, advice.columns, advice.chosen,
                                                                     advice.before, advice.after),
                                               "trials", trials));
    return (Outcome){g_steal_pointer(&document), false};
}
