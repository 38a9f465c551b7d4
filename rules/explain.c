#include "rules/explain.h"

#include "rules/reference/evaluate.h"
#include "rules/reference/operations.h"

enum { MEMBERS_SHOWN = 8, MEMBERS_IN_REPORT = 50 };

typedef struct Explainer {
    Arena *arena;
    Evaluation evaluation;
    GString *reason;
    GArray *witnesses;
} Explainer;

static const char *shown(const Explainer *explainer, const Type *type, Value value) {
    return value_text(explainer->arena, type, value, MEMBERS_SHOWN);
}

static void witness(const Explainer *explainer, const Type *type, Value value) {
    if (value.tag == VALUE_PAIR)
        witness(explainer, type->first, value_first(value));
    const Witness found = {type, value_copy(explainer->arena, value)};
    if (value.tag != VALUE_ANY)
        g_array_append_val(explainer->witnesses, found);
}

static void explain_false(Explainer *explainer, const Node *node);

typedef struct Hunt {
    Explainer *explainer;
    const Binder *binder;
} Hunt;

static bool explain_counterexample(Evaluation *evaluation, void *data) {
    Explainer *explainer = ((const Hunt *)data)->explainer;
    const Binder *binder = ((const Hunt *)data)->binder;
    if (evaluate_truth(evaluation, binder->plan->claim) || failed(evaluation))
        return true;
    for (uint32_t i = 0; i < binder->count; i++) {
        const Variable *variable = binder->variables[i];
        const Value value = evaluation->variables[variable->slot];
        g_string_append_printf(explainer->reason, "%s%s = %s, ", i ? "" : "for ", variable->name,
                               shown(explainer, variable->type, value));
        witness(explainer, variable->type, value);
    }
    explain_false(explainer, binder->plan->claim);
    return false;
}

static void explain_surplus(const Explainer *explainer, const Node *node, const Value *sides, uint32_t side) {
    const Type *type = node->operands[side]->type;
    const Value extra = operation_on_sets(explainer->arena, OP_DIFFERENCE, sides[side], sides[1 - side]);
    if (extra.count)
        g_string_append_printf(explainer->reason, "; only the %s side has %s", side ? "right" : "left",
                               shown(explainer, type, extra));
    for (uint32_t i = 0; type->first->tag == TYPE_PAIR && i < MIN(extra.count, MEMBERS_SHOWN); i++)
        witness(explainer, type->first, extra.items[i]);
}

static bool speaks_for_itself(const Node *node) {
    return node->op == OP_PAIR ? speaks_for_itself(node->operands[0]) && speaks_for_itself(node->operands[1])
                               : !node->count && node->op != OP_COLUMN;
}

static void explain_operand(Explainer *explainer, const Node *operand) {
    if (node_has(operand, FACT_LAZY) || speaks_for_itself(operand))
        return;
    const Value value = evaluate(&explainer->evaluation, operand);
    if (!failed(&explainer->evaluation) && (value.tag != VALUE_SET || value.count <= MEMBERS_SHOWN))
        g_string_append_printf(explainer->reason, "; %s is %s", node_text(explainer->arena, operand),
                               shown(explainer, operand->type, value));
}

static void explain_comparison(Explainer *explainer, const Node *node) {
    const bool negated = node->op == OP_NOT;
    node = negated ? node->operands[0] : node;
    if (node->op < OP_EQUAL || node->op > OP_AT_MOST)
        return;
    if (!negated && node->op != OP_IN && node->operands[0]->type->tag == TYPE_SET &&
        !node_has(node->operands[0], FACT_LAZY) && !node_has(node->operands[1], FACT_LAZY)) {
        const Value sides[] = {evaluate(&explainer->evaluation, node->operands[0]),
                               evaluate(&explainer->evaluation, node->operands[1])};
        explain_surplus(explainer, node, sides, 0);
        if (node->op == OP_EQUAL)
            explain_surplus(explainer, node, sides, 1);
        return;
    }
    if (node->operands[0]->place.offset == node->operands[1]->place.offset &&
        node->operands[1]->op == OP_VALUE &&
        node->operands[0]->place.length ==
            node->operands[1]->place.length) // a Boolean signal that stands alone
        return;
    explain_operand(explainer, node->operands[0]);
    explain_operand(explainer, node->operands[1]);
}

static void explain_false(Explainer *explainer, const Node *node) {
    Evaluation *evaluation = &explainer->evaluation;
    switch (node->op) {
    case OP_AND:
        explain_false(explainer, node->operands[evaluate_truth(evaluation, node->operands[0])]);
        break;
    case OP_IMPLIES: explain_false(explainer, node->operands[1]); break;
    case OP_IF:
        explain_false(explainer, node->operands[2 - evaluate_truth(evaluation, node->operands[0])]);
        break;
    case OP_FORALL:
        evaluate_bindings(evaluation, node->binder->plan, explain_counterexample,
                          &(Hunt){explainer, node->binder});
        break;
    case OP_LET:
        evaluation->variables[node->binder->variables[0]->slot] = evaluate(evaluation, node->operands[0]);
        explain_false(explainer, node->operands[1]);
        break;
    default:
        g_string_append_printf(explainer->reason, "%s is false", node_text(explainer->arena, node));
        explain_comparison(explainer, node);
    }
}

// Retraces the plan for this binding. Returns the claim, or NULL where a guard is ill-defined before it.
static const Node *reach_claim(Evaluation *evaluation, const Formula *formula) {
    const Binder *outermost = formula_outermost(formula);
    if (!outermost->count)
        return formula->root;
    for (uint32_t i = 0; i < outermost->plan->count && !failed(evaluation); i++)
        evaluate(evaluation, outermost->plan->steps[i].node);
    return failed(evaluation) ? NULL : outermost->plan->claim;
}

static bool uses_wildcard(const Node *node, const Binder *outermost, const Value *binding) {
    for (uint32_t i = 0; i < outermost->count; i++)
        if (binding[i].tag == VALUE_ANY && node_uses(node, outermost->variables[i]))
            return true;
    return false;
}

static const char *report_text(Explainer *explainer, const Rule *rule, const Value *binding) {
    const GArray *phrases = rule->text->report;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < phrases->len; i++) {
        const Node *node = rule->report[i];
        g_string_append(text, g_array_index(phrases, Phrase, i).text);
        if (!node)
            continue;
        explainer->evaluation.fault = (Fault){0};
        const bool open = uses_wildcard(node, formula_outermost(rule->formula), binding);
        const Value value = open ? ANY_VALUE : evaluate(&explainer->evaluation, node);
        g_string_append(text, failed(&explainer->evaluation)
                                  ? "(ill-defined)"
                                  : value_text(explainer->arena, node->type, value, MEMBERS_IN_REPORT));
    }
    return phrases->len ? arena_string(explainer->arena, text->str) : NULL;
}

Explanation explain_violation(Arena *arena, const Rule *rule, const Value *binding) {
    g_autoptr(Arena) values = arena_new();
    g_autoptr(GString) reason = g_string_new(NULL);
    const Mutant unchanged = {0};
    const Binder *outermost = formula_outermost(rule->formula);
    Explainer explainer = {arena, evaluation_new(values, arena, rule->formula, &unchanged), reason,
                           arena_vector(arena, sizeof(Witness))};
    Evaluation *evaluation = &explainer.evaluation;
    for (uint32_t i = 0; i < outermost->count; i++) {
        evaluation->variables[outermost->variables[i]->slot] = binding[i];
        witness(&explainer, outermost->variables[i]->type, binding[i]);
    }
    const Node *claim = reach_claim(evaluation, rule->formula);
    if (claim)
        evaluate_truth(evaluation, claim);
    const bool ill_defined = failed(evaluation);
    if (claim && !ill_defined)
        explain_false(&explainer, claim);
    else
        g_string_printf(reason, "ill-defined: %s %s", node_text(arena, evaluation->fault.node),
                        evaluation->fault.reason);
    return (Explanation){report_text(&explainer, rule, binding), arena_string(arena, reason->str),
                         ill_defined, explainer.witnesses};
}
