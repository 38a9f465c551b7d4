#include "rules/formula.h"

#include "datasets/formula/expand.h"
#include "rules/derive.h"
#include "rules/plan.h"
#include "rules/rewrite.h"
#include "rules/temporal/closure.h"
#include "rules/typing.h"

// !x.!y.P is !(x, y).P, for which bindings count as well as for planning.
static void merge_nested(Arena *arena, Node *node) {
    while ((node->op == OP_FORALL || node->op == OP_EXISTS) && node->operands[0]->op == node->op) {
        const Binder *inner = node->operands[0]->binder;
        Binder *binder = node->binder;
        Variable **variables = ARENA_ARRAY(arena, Variable *, binder->count + inner->count);
        for (uint32_t i = 0; i < binder->count + inner->count; i++)
            variables[i] = i < binder->count ? binder->variables[i] : inner->variables[i - binder->count];
        *binder = (Binder){variables, binder->count + inner->count, NULL};
        node->operands[0] = node->operands[0]->operands[0];
    }
}

// Returns the lowest slot that the node uses. Slots rise inwards, so that tells whether it is open.
static uint32_t analyse(Formula *formula, Node *node, bool in_binder) {
    const uint32_t first_own = formula->slots;
    uint32_t lowest = node->op == OP_VARIABLE ? node->variable->slot : UINT32_MAX;
    merge_nested(formula->arena, node);
    for (uint32_t i = 0; node_binds(node) && i < node->binder->count; i++)
        node->binder->variables[i]->slot = formula->slots++;
    for (uint32_t i = 0; i < node->count; i++) {
        const uint32_t used = analyse(formula, node->operands[i], in_binder || node_binds(node));
        lowest = MIN(lowest, used);
    }
    if (rewrite_node(formula, node))
        return analyse(formula, node, in_binder);
    if (node_binds(node) && node->op != OP_LET)
        node->binder->plan = plan_binder(formula, node);
    derive_facts(node);
    node->facts = (uint16_t)(lowest < first_own ? node->facts | FACT_OPEN : node->facts & ~FACT_OPEN);
    node->number = in_binder && !node_has(node, FACT_OPEN) && node->op != OP_VALUE ? formula->numbers++ : 0;
    return lowest;
}

static bool report_endless(Arena *arena, const Node *node, Diagnostics *diagnostics) {
    if (!node_binds(node))
        return diagnose_error(diagnostics, node->place,
                              "'%s' has too many members to list; here it can only follow ':' or '<:'",
                              node_text(arena, node));
    const Variable *variable = node->binder->variables[0];
    for (uint32_t i = node->binder->count; i > 0; i--)
        if (!type_is_finite(node->binder->variables[i - 1]->type))
            variable = node->binder->variables[i - 1];
    return diagnose_error(
        diagnostics, variable->place,
        "the values of '%s' cannot be listed; bound it, as in '%s : 1..10' or '%s : ran(column)'",
        variable->name, variable->name, variable->name);
}

static bool check_listable(Arena *arena, const Node *node, bool may_be_endless, Diagnostics *diagnostics) {
    const bool unplanned = node_binds(node) && node->op != OP_LET && !node->binder->plan;
    if (node_has(node, FACT_ENDLESS) ? !may_be_endless : unplanned)
        return report_endless(arena, node, diagnostics);
    for (uint32_t i = 0; i < node->count; i++)
        if (!check_listable(arena, node->operands[i], node_only_tests(node, i), diagnostics))
            return false;
    return true;
}

static Node *prepare(Formula *formula, Names names, const Node *written, const Binder *around, Stance stance,
                     Diagnostics *diagnostics) {
    Node *root =
        formula_expand(formula->arena, written, (Definitions){names.defines, names.dataset->definitions},
                       around, diagnostics);
    if (!root || !formula_type(formula->arena, names.dataset, names.defines, root, diagnostics))
        return NULL;
    if (names.dataset->history)
        root = around ? temporal_within(formula, names.dataset->history, root, diagnostics)
                      : temporal_close(formula, names.dataset->history, root, stance, diagnostics);
    if (!root)
        return NULL;
    analyse(formula, root, false);
    return check_listable(formula->arena, root, false, diagnostics) ? root : NULL;
}

Formula *formula_prepare(Arena *arena, Names names, const Node *written, Diagnostics *diagnostics) {
    return formula_prepare_as(arena, names, written, STANCE_KIND, diagnostics);
}

Formula *formula_prepare_as(Arena *arena, Names names, const Node *written, Stance stance,
                            Diagnostics *diagnostics) {
    Formula *formula = ARENA_NEW(arena, Formula);
    *formula = (Formula){.arena = arena, .numbers = 1};
    formula->root = prepare(formula, names, written, NULL, stance, diagnostics);
    return formula->root ? formula : NULL;
}

Node *formula_prepare_within(Formula *formula, Names names, const Node *written, Diagnostics *diagnostics) {
    return prepare(formula, names, written, formula_outermost(formula), STANCE_KIND, diagnostics);
}

const Binder *formula_outermost(const Formula *formula) {
    static const Binder NONE = {0};
    return formula->root->op == OP_FORALL ? formula->root->binder : &NONE;
}

void node_columns(const Node *node, Word *columns) {
    if (node->op == OP_COLUMN)
        bits_add(columns, node->column->index);
    for (uint32_t i = 0; i < node->count; i++)
        node_columns(node->operands[i], columns);
}
