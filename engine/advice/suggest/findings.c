#include "engine/advice/suggest/findings.h"

#include "engine/describe.h"
#include "reports/document.h"
#include "rules/explain.h"

#include <math.h>

json_t *describe_proposal(Arena *arena, const Proposal *proposal) {
    const Wording *wording = &proposal->wording;
    const Evidence *evidence = &proposal->evidence;
    return json_pack("{s:s, s:s, s:s, s:s, s:s, s:s, s:s, s:b, s:{s:o, s:o, s:o}}", "name", wording->name,
                     "column", proposal->column->name, "law", wording->law, "for", wording->scope, "holds",
                     wording->claim, "formula", wording->formula, "text", proposal_text(arena, proposal),
                     "layout_only", proposal->layout, "evidence", "rows", json_count(evidence->rows), "cases",
                     json_count(evidence->cases), "bits",
                     evidence->bits > 0 ? json_count((uint64_t)floor(evidence->bits)) : json_null());
}

static json_t *describe_exception(Arena *arena, const Station *station, const Proposal *proposal,
                                  const Rule *rule, const Value *binding) {
    const Binder *outermost = formula_outermost(rule->formula);
    const Column *column = g_hash_table_lookup(station->dataset->column_names, proposal->column->identifier);
    const uint32_t key = outermost->count ? value_find(column->keys, binding[0]) : VALUE_ABSENT;
    return json_pack("{s:o, s:o, s:o, s:o}", "dataset", json_text(station->dataset->name), "key",
                     outermost->count
                         ? json_text(value_text(arena, outermost->variables[0]->type, binding[0], 0))
                         : json_null(),
                     "place", key == VALUE_ABSENT ? json_null() : describe_place(column->places[key]),
                     "reason", json_text(explain_violation(arena, rule, binding).reason));
}

json_t *describe_near_rule(const Workspace *workspace, const Proposal *proposal, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(json_t) exceptions = json_array();
    for (guint s = 0; s < workspace->stations->len; s++) {
        const Station *station = workspace->stations->pdata[s];
        const Rule *rule = proposal_prepare(workspace, station, proposal, diagnostics);
        const Violations *violations = rule ? rule_violations(arena, rule, diagnostics) : NULL;
        if (!violations)
            return NULL;
        for (guint i = 0; i < violations->bindings->len; i++)
            json_array_append_new(exceptions, describe_exception(arena, station, proposal, rule,
                                                                 violations->bindings->pdata[i]));
    }
    json_t *described = describe_proposal(arena, proposal);
    json_object_set(described, "exceptions", exceptions);
    return described;
}

uint64_t rows_sum(const json_t *rows, const char *column, const char *field) {
    uint64_t sum = 0;
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (!column || field_is(json_array_get(rows, i), "column", column))
            sum += field_count(json_array_get(rows, i), field);
    return sum;
}

// By kind, where there are any.
static json_t *survivors_of(const json_t *rows, const Column *column) {
    json_t *survivors = json_object();
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const uint64_t count = field_count(row, "mutants") - field_count(row, "detected");
        if (count && field_is(row, "column", column->name))
            json_object_set_new(survivors, field_text(row, "kind"), json_count(count));
    }
    return survivors;
}

// All three where no rule was found, and otherwise those that could catch some survivor.
static json_t *describe_templates(const Workspace *workspace, const Column *column, const json_t *survivors,
                                  bool all) {
    static const Damage CAUGHT[][2] = {
        {DAMAGE_REPLACE, DAMAGE_REPLACE}, {DAMAGE_ADD, DAMAGE_INSERT}, {DAMAGE_REMOVE, DAMAGE_EXCLUDE}};
    g_autoptr(Arena) arena = arena_new();
    json_t *templates = json_array();
    for (size_t i = 0; json_object_size(survivors) && i < G_N_ELEMENTS(CAUGHT); i++)
        if (all || json_object_get(survivors, damage_name(CAUGHT[i][0])) ||
            json_object_get(survivors, damage_name(CAUGHT[i][1])))
            json_array_append_new(
                templates, json_pack("{s:s, s:o}", "kind", damage_name(CAUGHT[i][0]), "formula",
                                     json_text(wording_template(arena, workspace, column, CAUGHT[i][0]))));
    return templates;
}

json_t *describe_weak_columns(const Workspace *workspace, const GPtrArray *columns, const GPtrArray *chosen,
                              const json_t *before, const json_t *after) {
    json_t *described = json_array();
    for (guint c = 0; c < columns->len; c++) {
        const Column *column = columns->pdata[c];
        bool found = false;
        for (guint i = 0; i < chosen->len; i++)
            found |= ((const Proposal *)chosen->pdata[i])->column == column;
        json_t *survivors = survivors_of(after, column);
        json_array_append_new(described,
                              json_pack("{s:s, s:b, s:o, s:o, s:o, s:o, s:o}", "name", column->name,
                                        "searched", column_is_common(workspace, column), "mutants",
                                        json_count(rows_sum(before, column->name, "mutants")), "before",
                                        json_count(rows_sum(before, column->name, "detected")), "after",
                                        json_count(rows_sum(after, column->name, "detected")), "survivors",
                                        survivors, "templates",
                                        describe_templates(workspace, column, survivors, !found)));
    }
    return described;
}
