#include "rules/reference/evaluate.h"

#include "rules/derive.h"
#include "rules/reference/operations.h"
#include "rules/reference/space.h"

Evaluation evaluation_new(Arena *arena, Arena *memo_arena, const Formula *formula, const Mutant *mutant) {
    return (Evaluation){.arena = arena,
                        .mutant = mutant,
                        .variables = ARENA_ARRAY(memo_arena, Value, formula->slots),
                        .memo_arena = memo_arena,
                        .memos = ARENA_ARRAY(memo_arena, const Value *, formula->numbers)};
}

Value evaluation_fail(Evaluation *evaluation, Trouble trouble, const Node *node, const char *reason) {
    if (!failed(evaluation))
        evaluation->fault = (Fault){trouble, node, reason};
    return EMPTY_SET;
}

bool evaluate_truth(Evaluation *evaluation, const Node *predicate) {
    const ArenaMark mark = arena_mark(evaluation->arena);
    const Value value = evaluate(evaluation, predicate);
    arena_release(evaluation->arena, mark);
    return !failed(evaluation) && value.number;
}

static bool follow(Evaluation *evaluation, const Step *step, const Step *end, Visit *visit, void *data) {
    if (step == end)
        return visit(evaluation, data) && !failed(evaluation);
    if (!step->variable)
        return evaluate_truth(evaluation, step->node) ? follow(evaluation, step + 1, end, visit, data)
                                                      : !failed(evaluation);
    const Value set = evaluate(evaluation, step->node);
    for (uint32_t i = 0; !failed(evaluation) && i < set.count; i++) {
        evaluation->variables[step->variable->slot] = set.items[i];
        if (!follow(evaluation, step + 1, end, visit, data))
            return false;
    }
    return !failed(evaluation);
}

bool evaluate_bindings(Evaluation *evaluation, const Plan *plan, Visit *visit, void *data) {
    return follow(evaluation, plan->steps, plan->steps + plan->count, visit, data);
}

typedef struct Search {
    const Node *binder;
    bool found; // a witness, or a counterexample
    ValueList values;
} Search;

// A quantifier is ill-defined if any binding is, so the order of the bindings never matters.
static bool visit_quantifier(Evaluation *evaluation, void *data) {
    Search *search = data;
    const Node *claim = search->binder->binder->plan->claim;
    search->found |= !claim || !evaluate_truth(evaluation, claim);
    return !search->found || node_has(search->binder, FACT_PARTIAL);
}

static bool visit_gathering(Evaluation *evaluation, void *data) {
    Search *search = data;
    Value value = evaluate(evaluation, search->binder->operands[1]);
    if (search->binder->op == OP_LAMBDA)
        value = value_pair(evaluation->arena, evaluate(evaluation, search->binder->operands[2]), value);
    if (search->values.count >= LARGEST_SET)
        operation_too_large(evaluation, search->binder);
    value_list_add(evaluation->arena, &search->values, value);
    return true;
}

Value evaluate_gathered(Evaluation *evaluation, const Node *binder, const ValueList *values) {
    if (binder->op == OP_COMPREHENSION || binder->op == OP_LAMBDA)
        return value_list_set(values);
    if (binder->op == OP_UNION_OF || binder->op == OP_INTERSECTION_OF)
        return operation_on_family(evaluation, binder, binder->op == OP_UNION_OF, value_list_set(values));
    int64_t total = binder->op == OP_PRODUCT_OF;
    for (uint32_t i = 0; i < values->count && !failed(evaluation); i++)
        total = operation_on_numbers(evaluation, binder, binder->op == OP_SUM ? OP_PLUS : OP_TIMES, total,
                                     values->items[i].number);
    return value_number(total);
}

static Value evaluate_binder(Evaluation *evaluation, const Node *node) {
    const bool quantifier = node->op == OP_FORALL || node->op == OP_EXISTS;
    Search search = {.binder = node};
    evaluate_bindings(evaluation, node->binder->plan, quantifier ? visit_quantifier : visit_gathering,
                      &search);
    if (quantifier || failed(evaluation))
        return value_number(search.found == (node->op == OP_EXISTS));
    return evaluate_gathered(evaluation, node, &search.values);
}

void evaluate_match(Evaluation *evaluation, const Node *pattern, Value value) {
    if (pattern->op == OP_VARIABLE)
        evaluation->variables[pattern->variable->slot] = value;
    for (uint32_t i = 0; i < pattern->count; i++)
        evaluate_match(evaluation, pattern->operands[i], value.items[i]);
}

// The right side counts only where the left one leaves the answer open.
static Value evaluate_connective(Evaluation *evaluation, const Node *node) {
    const bool left = evaluate_truth(evaluation, node->operands[0]);
    if (failed(evaluation) || left == (node->op == OP_OR))
        return value_number(node->op != OP_AND);
    return value_number(evaluate_truth(evaluation, node->operands[1]));
}

static Value evaluate_listed(Evaluation *evaluation, const Node *node) {
    const Column *column = node->operands[0]->column;
    const Value key = evaluate(evaluation, node->operands[1]);
    const uint32_t index = failed(evaluation) ? VALUE_ABSENT : value_find(column->keys, key);
    return index == VALUE_ABSENT
               ? EMPTY_SET
               : column_listed(evaluation->arena, column, mutant_cell(evaluation->mutant, column, index));
}

static Value evaluate_strictly(Evaluation *evaluation, const Node *node) {
    Value *operands = value_array(evaluation->arena, node->count);
    for (uint32_t i = 0; i < node->count; i++) {
        operands[i] = evaluate(evaluation, node->operands[i]);
        if (failed(evaluation))
            return EMPTY_SET;
    }
    return operation_apply(evaluation, node, operands);
}

static Value compute(Evaluation *evaluation, const Node *node) {
    switch (node->op) {
    case OP_VALUE: return *node->value;
    case OP_VARIABLE: return evaluation->variables[node->variable->slot];
    case OP_COLUMN: return mutant_column_value(evaluation->arena, evaluation->mutant, node->column);
    case OP_HOLE: return evaluation->hole(evaluation, node->term);
    case OP_LISTED: return evaluate_listed(evaluation, node);
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES: return evaluate_connective(evaluation, node);
    case OP_IF:
        return evaluate(evaluation, node->operands[evaluate_truth(evaluation, node->operands[0]) ? 1 : 2]);
    case OP_LET:
        evaluation->variables[node->binder->variables[0]->slot] = evaluate(evaluation, node->operands[0]);
        return evaluate(evaluation, node->operands[1]);
    default: break;
    }
    if (node_binds(node))
        return evaluate_binder(evaluation, node);
    return space_applies(node) ? space_evaluate(evaluation, node) : evaluate_strictly(evaluation, node);
}

Value evaluate(Evaluation *evaluation, const Node *node) {
    if (failed(evaluation))
        return EMPTY_SET;
    if (node->op == OP_COLUMN && !mutant_touches(evaluation->mutant, node->column))
        return node->column->whole;
    if (!node->number || !evaluation->memos)
        return compute(evaluation, node);
    if (!evaluation->memos[node->number]) {
        const Value value = compute(evaluation, node);
        if (failed(evaluation))
            return EMPTY_SET;
        const Value kept = value_copy(evaluation->memo_arena, value);
        evaluation->memos[node->number] = arena_copy(evaluation->memo_arena, &kept, sizeof kept);
    }
    return *evaluation->memos[node->number];
}
