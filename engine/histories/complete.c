#include "engine/histories/complete.h"

#include "base/version.h"
#include "engine/describe.h"
#include "engine/histories/export.h"
#include "engine/histories/solve.h"
#include "engine/histories/spans.h"
#include "engine/workspace.h"
#include "rules/temporal/undecided.h"

typedef struct Completion {
    Arena *arena;
    const Workspace *workspace;
    const Dataset *dataset; // with its gaps
    const Grounding *grounding;
    Solution solution;
    Diagnostics *diagnostics;
} Completion;

// The only data set, or the only one with gaps. The others leave the workspace.
static const Station *choose_station(const Workspace *workspace, Diagnostics *diagnostics) {
    GPtrArray *stations = workspace->stations;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = stations->len; i > 0; i--) {
        const Dataset *dataset = ((const Station *)stations->pdata[i - 1])->dataset;
        if (history_has_gaps(dataset->history))
            g_string_prepend(g_string_prepend(names, names->len ? ", " : ""), dataset->name);
        else if (workspace->project->datasets->len > 1)
            g_ptr_array_remove_index(stations, i - 1);
    }
    const Station *station = stations->len == 1 ? stations->pdata[0] : NULL;
    if (!station)
        diagnose_error(diagnostics, NOWHERE, "choose a history with --dataset; %s have open cells",
                       names->len ? names->str : "none of them");
    else if (!station->dataset->history)
        diagnose_error(diagnostics, NOWHERE,
                       "nothing here depends on time; declare a 'history' in the project");
    return station && station->dataset->history ? station : NULL;
}

static const Gap *gap_at(const Completion *completion, guint index) {
    return &g_array_index(completion->grounding->gaps, Gap, index);
}

// Fills the gaps, and has the reference evaluator confirm that no rule is broken. NULL after an error.
static const Dataset *rechecked(const Completion *completion, const int64_t *numbers, uint64_t *undecided) {
    Arena *arena = completion->arena;
    const History *history = completion->dataset->history;
    Value **values = ARENA_ARRAY(arena, Value *, history->signals->len);
    for (guint i = 0; i < history->signals->len; i++)
        values[i] = ARENA_ARRAY(arena, Value, history_signal(history, i)->column->keys.count);
    for (guint i = 0; i < completion->grounding->gaps->len; i++)
        values[gap_at(completion, i)->signal][gap_at(completion, i)->key] = value_number(numbers[i]);
    const Dataset *filled = history_filled(arena, completion->dataset, values, completion->diagnostics);
    const GPtrArray *rules =
        filled ? rules_prepare(filled, completion->workspace->book, completion->diagnostics) : NULL;
    for (guint i = 0; rules && i < rules->len; i++) {
        const Rule *rule = rules->pdata[i];
        const Violations *violations = rule_violations(arena, rule, completion->diagnostics);
        const GPtrArray *open =
            violations ? rule_undecided(arena, rule, violations, completion->diagnostics) : NULL;
        if (open && violations->bindings->len)
            diagnose_internal(completion->diagnostics, "Z3's completion breaks the rule '%s'",
                              rule->text->name);
        if (!open || violations->bindings->len)
            return NULL;
        *undecided += open->len;
    }
    return rules ? filled : NULL;
}

// [{"name", "internal", "spans"}]: what a completion has in the gaps that are marked.
static json_t *describe_gaps(const Completion *completion, const Dataset *filled, const bool *marked) {
    const History *history = filled->history;
    json_t *tracks = json_array();
    for (guint s = 0; s < history->signals->len; s++) {
        const Signal *signal = history_signal(history, s);
        Word *keys = ARENA_ARRAY(completion->arena, Word, bits_words(signal->column->keys.count));
        for (guint i = 0; i < completion->grounding->gaps->len; i++)
            if (marked[i] && gap_at(completion, i)->signal == s)
                bits_add(keys, gap_at(completion, i)->key);
        for (uint32_t track = 0; track < signal->tracks.count; track++) {
            g_autoptr(json_t) spans = describe_spans(history, signal, track, keys);
            if (json_array_size(spans))
                json_array_append_new(
                    tracks, json_pack("{s:s, s:b, s:O}", "name", track_name(completion->arena, signal, track),
                                      "internal", signal->declared->flow == FLOW_INTERNAL, "spans", spans));
        }
    }
    return tracks;
}

static bool add_freedom(const Completion *completion, const Dataset *filled, json_t *document) {
    const Solution *solution = &completion->solution;
    const guint count = completion->grounding->gaps->len;
    bool *unforced = ARENA_ARRAY(completion->arena, bool, count);
    bool *differs = ARENA_ARRAY(completion->arena, bool, count);
    uint64_t cells = 0;
    uint64_t outputs = 0;
    for (guint i = 0; i < count; i++) {
        unforced[i] = !solution->forced[i];
        differs[i] = solution->others && solution->others[i] != solution->values[i];
        cells += unforced[i];
        outputs +=
            unforced[i] &&
            history_signal(filled->history, gap_at(completion, i)->signal)->declared->flow == FLOW_OUTPUT;
    }
    const Dataset *other =
        solution->others ? rechecked(completion, solution->others, &(uint64_t){0}) : filled;
    if (other)
        json_object_update_new(document, json_pack("{s:o, s:o, s:o, s:o, s:o}", "forced",
                                                   describe_gaps(completion, filled, solution->forced),
                                                   "unforced_cells", json_count(cells), "unforced_outputs",
                                                   json_count(outputs), "unforced",
                                                   describe_gaps(completion, filled, unforced), "another",
                                                   describe_gaps(completion, other, differs)));
    return other != NULL;
}

static bool write_files(const Request *request, const Dataset *filled, json_t *document,
                        Diagnostics *diagnostics) {
    const json_int_t guesses = json_integer_value(json_object_get(document, "unforced_outputs"));
    g_autoptr(json_t) heading = json_pack(
        "{s:s, s:s, s:O, s:o, s:I, s:O}", "command", "complete", "version", WHEELTAP_VERSION, "inputs",
        json_object_get(document, "inputs"), "dataset", json_text(filled->name), "first_instant",
        (json_int_t)filled->history->from, "unforced", json_object_get(document, "unforced"));
    if ((request->output && (!document_spares(document, request->output, diagnostics) ||
                             !export_test(filled, heading, request->output, diagnostics))) ||
        (request->history && (!document_spares(document, request->history, diagnostics) ||
                              !export_log(filled, request->history, diagnostics))))
        return false;
    if (request->output && guesses)
        diagnose_warning(diagnostics, NOWHERE,
                         "the rules do not force %" JSON_INTEGER_FORMAT
                         " of the values that '%s' expects, so a correct implementation may fail it",
                         guesses, request->output);
    if (request->output)
        json_object_set_new(document, "test", json_text(request->output));
    if (request->history)
        json_object_set_new(document, "log", json_text(request->history));
    return true;
}

static json_t *describe_conflict(const GPtrArray *conflict) {
    json_t *demands = json_array();
    for (guint i = 0; i < conflict->len; i++) {
        const Demand *demand = conflict->pdata[i];
        const RuleText *text = demand->rule->text;
        json_array_append_new(demands,
                              json_pack("{s:s, s:o*, s:s?, s:o}", "rule", text->name, "instant",
                                        demand->rule->formula->instant ? json_integer(demand->instant) : NULL,
                                        "holds", text->claim, "place", describe_place(text->place)));
    }
    return demands;
}

static bool add_result(const Completion *completion, const Request *request, json_t *document) {
    const Solution *solution = &completion->solution;
    json_object_update_new(document, json_pack("{s:o, s:o, s:s}", "dataset",
                                               json_text(completion->dataset->name), "open_cells",
                                               json_count(completion->grounding->gaps->len), "completions",
                                               !solution->values  ? "none"
                                               : solution->others ? "several"
                                                                  : "one"));
    if (!solution->values) {
        json_object_set_new(document, "conflict", describe_conflict(solution->conflict));
        if (request->output || request->history)
            diagnose_warning(completion->diagnostics, NOWHERE,
                             "there is no completion, so nothing is written");
        return true;
    }
    uint64_t undecided = 0;
    const Dataset *filled = rechecked(completion, solution->values, &undecided);
    if (!filled)
        return false;
    json_object_update_new(document, json_pack("{s:[o], s:o}", "histories", describe_history(filled),
                                               "undecided", json_count(undecided)));
    return add_freedom(completion, filled, document) &&
           write_files(request, filled, document, completion->diagnostics);
}

Outcome complete_history(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_RULES | NEED_GAPS, diagnostics);
    const Station *station = workspace ? choose_station(workspace, diagnostics) : NULL;
    const Grounding *grounding =
        station ? ground_rules(arena, station->dataset, station->rules, diagnostics) : NULL;
    if (!grounding)
        return (Outcome){0};
    Completion completion = {arena, workspace, station->dataset, grounding, {0}, diagnostics};
    g_autoptr(json_t) document = workspace_document(workspace, "complete");
    if (!grounding_solve(arena, grounding, &completion.solution, diagnostics) ||
        !add_result(&completion, request, document))
        return (Outcome){0};
    return (Outcome){g_steal_pointer(&document), !completion.solution.values || completion.solution.others};
}
