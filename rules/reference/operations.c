#include "rules/reference/operations.h"

Value operation_too_large(Evaluation *evaluation, const Node *node) {
    return evaluation_fail(evaluation, TROUBLE_LIMIT, node, "has more than four million members");
}

static bool power_overflows(int64_t base, int64_t exponent, int64_t *result) {
    for (*result = 1; exponent; exponent /= 2)
        if ((exponent % 2 && __builtin_mul_overflow(*result, base, result)) ||
            (exponent > 1 && __builtin_mul_overflow(base, base, &base)))
            return true;
    return false;
}

static const char *undefined_on(Op op, int64_t left, int64_t right) {
    if ((op == OP_DIVIDE || op == OP_MODULO) && !right)
        return "divides by zero";
    if (op == OP_MODULO && (left < 0 || right < 0))
        return "has a negative operand";
    return op == OP_POWER && right < 0 ? "has a negative exponent" : NULL;
}

int64_t operation_on_numbers(Evaluation *evaluation, const Node *node, Op op, int64_t left, int64_t right) {
    const char *undefined = undefined_on(op, left, right);
    if (undefined) {
        evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, undefined);
        return 0;
    }
    int64_t result = 0;
    bool overflow = false;
    switch (op) {
    case OP_NEGATE: overflow = __builtin_sub_overflow(0, left, &result); break;
    case OP_SUCCESSOR: overflow = __builtin_add_overflow(left, 1, &result); break;
    case OP_PREDECESSOR: overflow = __builtin_sub_overflow(left, 1, &result); break;
    case OP_PLUS: overflow = __builtin_add_overflow(left, right, &result); break;
    case OP_MINUS: overflow = __builtin_sub_overflow(left, right, &result); break;
    case OP_TIMES: overflow = __builtin_mul_overflow(left, right, &result); break;
    case OP_POWER: overflow = power_overflows(left, right, &result); break;
    case OP_MODULO: result = left % right; break;
    default: overflow = left == INT64_MIN && right == -1; result = overflow ? 0 : left / right;
    }
    if (overflow)
        evaluation_fail(evaluation, TROUBLE_LIMIT, node, "does not fit in 64 bits");
    return result;
}

Value operation_on_sets(Arena *arena, Op op, Value left, Value right) {
    Value *items = value_array(arena, (size_t)left.count + (op == OP_UNION ? right.count : 0));
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < left.count || (op == OP_UNION && j < right.count);) {
        int order = i == left.count ? 1 : -1;
        if (i < left.count && j < right.count)
            order = value_compare(left.items[i], right.items[j]);
        if (op == OP_UNION || (op == OP_INTERSECTION ? !order : order < 0))
            items[count++] = order <= 0 ? left.items[i] : right.items[j];
        i += order <= 0;
        j += order >= 0;
    }
    return value_sorted_set(items, count);
}

Value operation_on_family(Evaluation *evaluation, const Node *node, bool unite, Value sets) {
    if (!unite && !sets.count)
        return evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, "is an intersection of no sets");
    Value common = unite ? EMPTY_SET : sets.items[0];
    ValueList all = {0};
    for (const Value *set = sets.items; set < sets.items + sets.count; set++) {
        common = operation_on_sets(evaluation->arena, OP_INTERSECTION, common, *set);
        for (uint32_t i = 0; unite && i < set->count; i++)
            value_list_add(evaluation->arena, &all, set->items[i]);
    }
    return unite ? value_list_set(&all) : common;
}

static bool is_subset(Value part, Value whole) {
    for (uint32_t i = 0; i < part.count; i++)
        if (!value_has(whole, part.items[i]))
            return false;
    return true;
}

static bool holds(const Node *node, const Value *operands) {
    switch (node->op) {
    case OP_TRUTH: return node->flavour;
    case OP_NOT: return !operands[0].number;
    case OP_BOOL: return operands[0].number;
    case OP_IN: return value_has(operands[1], operands[0]);
    case OP_SUBSET: return is_subset(operands[0], operands[1]);
    case OP_PROPER_SUBSET:
        return operands[0].count < operands[1].count && is_subset(operands[0], operands[1]);
    case OP_LESS: return operands[0].number < operands[1].number;
    case OP_AT_MOST: return operands[0].number <= operands[1].number;
    default: return value_equal(operands[0], operands[1]);
    }
}

Value operation_apply(Evaluation *evaluation, const Node *node, const Value *operands) {
    Arena *arena = evaluation->arena;
    switch (node->op) {
    case OP_LIMIT: return value_number(node->flavour == FLAVOUR_UPPER ? INT32_MAX : INT32_MIN);
    case OP_CARD: return value_number(operands[0].count);
    case OP_MIN:
    case OP_MAX:
        if (!operands[0].count)
            return evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, "has no value: the set is empty");
        return operands[0].items[node->op == OP_MIN ? 0 : operands[0].count - 1];
    case OP_PAIR: return value_pair(arena, operands[0], operands[1]);
    case OP_SET: return value_set(arena_copy(arena, operands, node->count * sizeof(Value)), node->count);
    case OP_UNION:
    case OP_INTERSECTION:
    case OP_DIFFERENCE: return operation_on_sets(arena, node->op, operands[0], operands[1]);
    case OP_UNION_ALL:
    case OP_INTERSECTION_ALL:
        return operation_on_family(evaluation, node, node->op == OP_UNION_ALL, operands[0]);
    default: break;
    }
    if (node->op >= OP_SEQUENCE)
        return operation_on_sequences(evaluation, node, operands);
    if (node->op >= OP_APPLY)
        return operation_on_relations(evaluation, node, operands);
    if (node->op >= OP_LIMIT)
        return value_number(operation_on_numbers(evaluation, node, node->op, operands[0].number,
                                                 operands[node->count - 1].number));
    return value_number(holds(node, operands));
}
