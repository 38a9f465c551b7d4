#include "engine/checking/checking.h"
#include "engine/describe.h"
#include "engine/workspace.h"
#include "rules/pack.h"

Outcome evaluate_formula(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace = workspace_open(arena, request, NEED_FORMULA, diagnostics);
    if (!workspace)
        return (Outcome){0};
    const Station *station = workspace->stations->pdata[0];
    const Formula *formula = formula_prepare(arena, rule_book_names(workspace->book, station->dataset),
                                             workspace->formula, diagnostics);
    if (!formula)
        return (Outcome){0};
    if (workspace->stations->len > 1)
        diagnose_warning(diagnostics, NOWHERE, "evaluating on the %s; choose another with --dataset",
                         station->label);
    g_autoptr(Arena) values = arena_new();
    const Mutant unchanged = {0};
    Evaluation evaluation = evaluation_new(values, arena, formula, &unchanged);
    const Value value = evaluate(&evaluation, formula->root);
    if (failed(&evaluation)) {
        const Fault *fault = &evaluation.fault;
        diagnose_error(diagnostics, fault->node->place, "%s: '%s' %s",
                       fault->trouble == TROUBLE_LIMIT ? "too large to evaluate" : "ill-defined",
                       node_text(arena, fault->node), fault->reason);
        return (Outcome){0};
    }
    json_t *document = workspace_document(workspace, "eval");
    json_object_set_new(document, "type", json_text(type_text(arena, formula->root->type)));
    json_object_set_new(document, "value", json_text(value_text(arena, formula->root->type, value, 0)));
    return (Outcome){document, false};
}
