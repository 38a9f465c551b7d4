#include "base/progress.h"
#include "engine/checking/checking.h"
#include "engine/describe.h"
#include "engine/workspace.h"
#include "rules/explain.h"
#include "rules/temporal/undecided.h"

#include <string.h>

enum { ROWS_SHOWN = 4 };

static uint32_t key_of(const Column *column, const Witness *witness) {
    return shape_is_keyed(column->shape) && type_equal(column->key_type, witness->type)
               ? value_find(column->keys, witness->value)
               : VALUE_ABSENT;
}

// The column that best shows where a witness comes from: one that the rule reads, of the subject if it can
// be.
static const Column *leading_column(const Dataset *dataset, const Rule *rule, const Witness *witness) {
    const Column *best = NULL;
    int best_rank = 0;
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        const uint32_t key = rule_reads(rule, column) ? key_of(column, witness) : VALUE_ABSENT;
        const int rank =
            key == VALUE_ABSENT ? 0 : 1 + 2 * column->subject + (column->places[key].source != NULL);
        if (rank > best_rank) {
            best = column;
            best_rank = rank;
        }
    }
    return best;
}

static bool on_one_line(Place a, Place b) {
    return a.source && a.source == b.source &&
           !memchr(a.source->text + MIN(a.offset, b.offset), '\n',
                   MAX(a.offset, b.offset) - MIN(a.offset, b.offset));
}

// A table's whole row; of a machine, whose columns lie apart, the cells that the rule reads.
static json_t *describe_row(Arena *arena, const Dataset *dataset, const Rule *rule, const Witness *witness) {
    const Column *leading = leading_column(dataset, rule, witness);
    if (!leading)
        return NULL;
    const uint32_t leading_key = key_of(leading, witness);
    const Place place = leading->places[leading_key].source ? leading->places[leading_key] : leading->place;
    json_t *cells = json_object();
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        const uint32_t key =
            column->place.source == leading->place.source ? key_of(column, witness) : VALUE_ABSENT;
        if (key != VALUE_ABSENT && (rule_reads(rule, column) || on_one_line(place, column->places[key])))
            json_object_set_new(cells, column->name, describe_cell(arena, column, column->written[key]));
    }
    return json_pack("{s:o, s:s, s:o}", "place", describe_place(place), "key",
                     column_key_text(arena, leading, leading_key), "cells", cells);
}

static json_t *describe_rows(Arena *arena, const Dataset *dataset, const Rule *rule,
                             const GArray *witnesses) {
    json_t *rows = json_array();
    for (guint i = 0; i < witnesses->len && json_array_size(rows) < ROWS_SHOWN; i++) {
        g_autoptr(json_t) row = describe_row(arena, dataset, rule, &g_array_index(witnesses, Witness, i));
        bool fresh = row != NULL;
        for (size_t earlier = 0; fresh && earlier < json_array_size(rows); earlier++)
            fresh = !json_equal(row, json_array_get(rows, earlier));
        if (fresh)
            json_array_append(rows, row);
    }
    return rows;
}

// {"binding"}, and apart from it the "instant" of a rule about time.
static json_t *describe_binding(const Rule *rule, const Value *binding) {
    g_autoptr(Arena) arena = arena_new();
    const Binder *outermost = formula_outermost(rule->formula);
    json_t *variables = json_object();
    json_t *described = json_pack("{s:o}", "binding", variables);
    for (uint32_t i = 0; i < outermost->count; i++) {
        const Variable *variable = outermost->variables[i];
        if (variable == rule->formula->instant)
            json_object_set_new(described, "instant", json_integer(binding[i].number));
        else
            json_object_set_new(variables, variable->name,
                                json_text(value_text(arena, variable->type, binding[i], 0)));
    }
    return described;
}

static json_t *describe_violation(const Dataset *dataset, const Rule *rule, const Value *binding) {
    g_autoptr(Arena) arena = arena_new();
    const Explanation explanation = explain_violation(arena, rule, binding);
    json_t *violation = describe_binding(rule, binding);
    if (rule->formula->instant) // it is no key of a table, whatever numbers those are
        g_array_remove_index(explanation.witnesses, 0);
    json_object_update_new(violation,
                           json_pack("{s:s?, s:s, s:b, s:o}", "report", explanation.report, "reason",
                                     explanation.reason, "ill_defined", explanation.ill_defined, "rows",
                                     describe_rows(arena, dataset, rule, explanation.witnesses)));
    return violation;
}

// The entry of a rule, which all data sets share.
static json_t *rule_entry(json_t *rules, json_t *by_name, const RuleText *text) {
    json_t *entry = json_object_get(by_name, text->name);
    if (entry)
        return entry;
    entry = json_pack("{s:s, s:i, s:s?, s:s?, s:o, s:[]}", "name", text->name, "violations", 0, "for",
                      text->scope, "holds", text->claim, "place", describe_place(text->place), "details");
    json_array_append_new(rules, entry);
    json_object_set(by_name, text->name, entry);
    return entry;
}

static void add_findings(json_t *entry, const Workspace *workspace, const Dataset *dataset, const Rule *rule,
                         const GPtrArray *bindings, bool undecided, uint64_t limit) {
    if (undecided && !json_object_get(entry, "undecided"))
        json_object_update_new(entry, json_pack("{s:i, s:[]}", "undecided", 0, "undecided_details"));
    json_t *count = json_object_get(entry, undecided ? "undecided" : "violations");
    json_t *details = json_object_get(entry, undecided ? "undecided_details" : "details");
    json_integer_set(count, json_integer_value(count) + bindings->len);
    for (guint i = 0; i < bindings->len && (!limit || i < limit); i++) {
        json_t *finding = undecided ? describe_binding(rule, bindings->pdata[i])
                                    : describe_violation(dataset, rule, bindings->pdata[i]);
        if (workspace->project->datasets->len > 1)
            json_object_set_new(finding, "dataset", json_text(dataset->name));
        json_array_append_new(details, finding);
    }
}

Outcome check_rules(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace = workspace_open(arena, request, NEED_INPUT | NEED_RULES, diagnostics);
    if (!workspace)
        return (Outcome){0};
    g_autoptr(json_t) rules = json_array();
    g_autoptr(json_t) by_name = json_object();
    bool violated = false;
    for (guint s = 0; s < workspace->stations->len; s++) {
        const Station *station = workspace->stations->pdata[s];
        g_autoptr(Progress) progress = progress_new("checking", station->rules->len);
        for (guint i = 0; i < station->rules->len; i++) {
            const Rule *rule = station->rules->pdata[i];
            const Violations *violations = rule_violations(arena, rule, diagnostics);
            const GPtrArray *undecided =
                violations ? rule_undecided(arena, rule, violations, diagnostics) : NULL;
            if (!undecided)
                return (Outcome){0};
            json_t *entry = rule_entry(rules, by_name, rule->text);
            add_findings(entry, workspace, station->dataset, rule, violations->bindings, false,
                         request->limit);
            if (station->dataset->history)
                add_findings(entry, workspace, station->dataset, rule, undecided, true, request->limit);
            violated |= violations->bindings->len > 0;
            progress_advance(progress, 1);
        }
    }
    json_t *document = workspace_document(workspace, "check");
    json_object_set(document, "rules", rules);
    return (Outcome){document, violated};
}
