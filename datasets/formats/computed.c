// Operators on literals. A machine's data is read before any evaluator exists, so these few are worked out
// here.
#include "datasets/formats/literal.h"

static bool raised(int64_t base, int64_t exponent, int64_t *result) {
    *result = 1;
    if (base >= -1 && base <= 1 && exponent > 2)
        exponent = 2 - exponent % 2;
    for (; exponent > 0; exponent--)
        if (__builtin_mul_overflow(*result, base, result))
            return false;
    return !exponent;
}

static bool operate(Op op, int64_t left, int64_t right, int64_t *result) {
    switch (op) {
    case OP_NEGATE: return !__builtin_sub_overflow(0, left, result);
    case OP_SUCCESSOR:
    case OP_PLUS: return !__builtin_add_overflow(left, right, result);
    case OP_PREDECESSOR:
    case OP_MINUS: return !__builtin_sub_overflow(left, right, result);
    case OP_TIMES: return !__builtin_mul_overflow(left, right, result);
    case OP_POWER: return raised(left, right, result);
    default: break;
    }
    if (op == OP_MODULO ? left < 0 || right <= 0 : !right || (left == INT64_MIN && right == -1))
        return false;
    *result = op == OP_MODULO ? left % right : left / right;
    return true;
}

bool literal_calculate(const Literals *literals, const Node *node, Value *value) {
    Arena *arena = literals->dataset->arena;
    *value = value_number(0);
    if (node->op == OP_NUMBER || (node->op == OP_NEGATE && node->operands[0]->op == OP_NUMBER)) {
        const char *text = node->count ? arena_printf(arena, "-%s", node->operands[0]->name) : node->name;
        return text_to_integer(text, &value->number) ||
               diagnose_error(literals->diagnostics, node->place, "%s is not a whole number of 64 bits",
                              text);
    }
    Value operands[] = {value_number(0), value_number(1)};
    for (uint32_t i = 0; i < node->count; i++)
        if (!literal_fold(literals, node->operands[i], type_new(arena, TYPE_INTEGER), &operands[i]))
            return false;
    return operate(node->op, operands[0].number, operands[1].number, &value->number) ||
           diagnose_error(literals->diagnostics, node->place,
                          "'%s' is ill-defined, or does not fit in 64 bits", node_text(arena, node));
}

bool literal_computes(Op op) {
    return op == OP_MINUS || op == OP_DIFFERENCE || op == OP_INTERSECTION || op == OP_OVERRIDE ||
           op == OP_INVERSE || op == OP_DOM || op == OP_RAN;
}

static bool rearrange(const Literals *literals, const Node *node, Type *set, Value *value) {
    Arena *arena = literals->dataset->arena;
    Type *key = type_new(arena, TYPE_UNKNOWN);
    Type *other = type_new(arena, TYPE_UNKNOWN);
    Value pairs = EMPTY_SET;
    if (!type_unify(set, type_set(arena, node->op == OP_DOM   ? key
                                         : node->op == OP_RAN ? other
                                                              : type_pair(arena, other, key))))
        return diagnose_error(literals->diagnostics, node->place,
                              "this is a relation, but %s is expected here", type_text(arena, set));
    if (!literal_fold(literals, node->operands[0], type_relation(arena, key, other), &pairs))
        return false;
    Value *items = value_array(arena, pairs.count);
    for (uint32_t i = 0; i < pairs.count; i++)
        items[i] = node->op == OP_INVERSE
                       ? value_pair(arena, value_second(pairs.items[i]), value_first(pairs.items[i]))
                       : pairs.items[i].items[node->op == OP_RAN];
    *value = value_set(items, pairs.count);
    return true;
}

bool literal_select(const Literals *literals, const Node *node, Type *set, Value *value) {
    Arena *arena = literals->dataset->arena;
    if (node->count == 1)
        return rearrange(literals, node, set, value);
    Value left = EMPTY_SET;
    Value right = EMPTY_SET;
    if (!literal_fold(literals, node->operands[0], set, &left) ||
        !literal_fold(literals, node->operands[1], set, &right))
        return false;
    const bool override = node->op == OP_OVERRIDE;
    if (override &&
        !type_unify(set, type_relation(arena, type_new(arena, TYPE_UNKNOWN), type_new(arena, TYPE_UNKNOWN))))
        return diagnose_error(literals->diagnostics, node->place, "'<+' needs relations, but these are %s",
                              type_text(arena, set));
    ValueList members = {0};
    for (uint32_t i = 0; i < left.count; i++)
        if (override ? !value_pairs_from(right, value_first(left.items[i])).count
                     : value_has(right, left.items[i]) == (node->op == OP_INTERSECTION))
            value_list_add(arena, &members, left.items[i]);
    for (uint32_t i = 0; override && i < right.count; i++)
        value_list_add(arena, &members, right.items[i]);
    *value = value_list_set(&members);
    return true;
}
