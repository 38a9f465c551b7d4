#include "engine/checking/checking.h"
#include "engine/describe.h"
#include "engine/workspace.h"
#include "rules/pack.h"

// NULL after an error.
static const char *value_of(Arena *arena, const Formula *formula, Diagnostics *diagnostics) {
    g_autoptr(Arena) values = arena_new();
    const Mutant unchanged = {0};
    Evaluation evaluation = evaluation_new(values, arena, formula, &unchanged);
    const Value value = evaluate(&evaluation, formula->root);
    if (!failed(&evaluation))
        return value_text(arena, formula->root->type, value, 0);
    const Fault *fault = &evaluation.fault;
    diagnose_error(diagnostics, fault->node->place, "%s: '%s' %s",
                   fault->trouble == TROUBLE_LIMIT ? "too large to evaluate" : "ill-defined",
                   node_text(arena, fault->node), fault->reason);
    return NULL;
}

Outcome evaluate_formula(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace = workspace_open(arena, request, NEED_FORMULA, diagnostics);
    if (!workspace)
        return (Outcome){0};
    const Station *station = workspace->stations->pdata[0];
    const Names names = rule_book_names(workspace->book, station->dataset);
    const Formula *formula = formula_prepare(arena, names, workspace->formula, diagnostics);
    if (!formula)
        return (Outcome){0};
    if (workspace->stations->len > 1)
        diagnose_warning(diagnostics, NOWHERE, "evaluating on the %s; choose another with --dataset",
                         station->label);
    const char *value = value_of(arena, formula, diagnostics);
    if (formula->doubtful && !g_strcmp0(value, "TRUE")) {
        const Formula *strict =
            formula_prepare_as(arena, names, workspace->formula, STANCE_STRICT, diagnostics);
        value = strict ? value_of(arena, strict, diagnostics) : NULL;
        value = g_strcmp0(value, "FALSE") ? value : "UNDECIDED";
    }
    if (!value)
        return (Outcome){0};
    json_t *document = workspace_document(workspace, "eval");
    json_object_set_new(document, "type", json_text(type_text(arena, formula->root->type)));
    json_object_set_new(document, "value", json_text(value));
    return (Outcome){document, false};
}
