#include "engine/advice/guards.h"

#include "rules/reference/evaluate.h"

static bool reaches_claim(Evaluation *evaluation, const Node *node);

static bool goes_on(Evaluation *evaluation, void *claim) {
    return !reaches_claim(evaluation, claim);
}

static bool reaches_claim(Evaluation *evaluation, const Node *node) {
    switch (node->op) {
    case OP_FORALL:
        return !node->binder->plan ||
               !evaluate_bindings(evaluation, node->binder->plan, goes_on, (void *)node->binder->plan->claim);
    case OP_IMPLIES:
        return evaluate_truth(evaluation, node->operands[0]) ? reaches_claim(evaluation, node->operands[1])
                                                             : failed(evaluation);
    case OP_AND:
        for (uint32_t i = 0; i < node->count; i++)
            if (reaches_claim(evaluation, node->operands[i]))
                return true;
        return false;
    default: return true;
    }
}

bool guard_never_true(const Rule *rule) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Arena) memo_arena = arena_new();
    const Mutant unmutated = {0};
    Evaluation evaluation = evaluation_new(arena, memo_arena, rule->formula, &unmutated);
    return !reaches_claim(&evaluation, rule->formula->root);
}
