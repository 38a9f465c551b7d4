#include "engine/advice/suggest/holdout.h"

#include "engine/describe.h"
#include "reports/document.h"

enum { MOST_TRIALS = 4 }; // with more data sets, each leaves out several

static bool check(const Workspace *workspace, const GPtrArray *stations, const Proposal *proposal,
                  bool *holds, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    *holds = true;
    for (guint s = 0; s < stations->len; s++) {
        const Rule *rule = proposal_prepare(workspace, stations->pdata[s], proposal, diagnostics);
        const Violations *violations = rule ? rule_violations(arena, rule, diagnostics) : NULL;
        if (!violations)
            return false;
        *holds &= !violations->bindings->len;
    }
    return true;
}

static json_t *run_trial(const Workspace *workspace, const GPtrArray *columns, guint trial, unsigned jobs,
                         Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *kept = arena_list(arena), *left_out = arena_list(arena);
    json_t *names = arena_json(arena, json_array());
    json_t *held = arena_json(arena, json_array()), *broken = arena_json(arena, json_array());
    for (guint s = 0; s < workspace->stations->len; s++) {
        Station *station = workspace->stations->pdata[s];
        g_ptr_array_add(s % MOST_TRIALS == trial ? left_out : kept, station);
        if (s % MOST_TRIALS == trial)
            json_array_append_new(names, json_text(station->dataset->name));
    }
    const GPtrArray *proposals = proposals_find(arena, workspace, kept, columns, jobs);
    for (guint i = 0; i < proposals->len; i++) {
        const Proposal *proposal = proposals->pdata[i];
        bool holds = false;
        if (proposal->near)
            continue;
        if (!check(workspace, left_out, proposal, &holds, diagnostics))
            return NULL;
        json_array_append_new(holds ? held : broken, json_string(proposal->wording.formula));
    }
    return json_pack("{s:O, s:O, s:O}", "left_out", names, "held", held, "broken", broken);
}

json_t *holdout_run(const Workspace *workspace, const GPtrArray *columns, unsigned jobs,
                    Diagnostics *diagnostics) {
    g_autoptr(json_t) trials = json_array();
    const guint count = workspace->stations->len;
    for (guint trial = 0; count > 1 && trial < MIN(count, MOST_TRIALS); trial++)
        if (json_array_append_new(trials, run_trial(workspace, columns, trial, jobs, diagnostics)))
            return NULL;
    return g_steal_pointer(&trials);
}

size_t holdout_count(const json_t *trials, const Proposal *proposal) {
    size_t count = 0;
    for (size_t t = 0; t < json_array_size(trials); t++)
        for (size_t i = 0; i < field_size(json_array_get(trials, t), "held"); i++)
            count += !strcmp(text_or_empty(field_item(json_array_get(trials, t), "held", i)),
                             proposal->wording.formula);
    return count;
}
