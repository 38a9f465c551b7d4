#include "rules/decimals.h"

enum { MOST_DIGITS = 18 };

static int64_t power_of_ten(unsigned digits) {
    return digits ? 10 * power_of_ten(digits - 1) : 1;
}

static void widen(Arena *arena, Node **operand, unsigned from, unsigned to) {
    if (from >= to)
        return;
    const Value factor = value_number(power_of_ten(to - from));
    Node *constant = node_new(arena, OP_VALUE, (*operand)->place, 0);
    constant->value = arena_copy(arena, &factor, sizeof factor);
    constant->type = type_new(arena, TYPE_INTEGER);
    *operand = node_binary(arena, OP_TIMES, *operand, constant);
    (*operand)->type = type_number(arena, (Scale){.decimals = to});
}

// A factor that is not known to have decimals has none.
static Type *product_type(Arena *arena, Node *node, const Scale scales[2]) {
    if (scales[0].decimals + scales[1].decimals > MOST_DIGITS)
        return NULL;
    for (int i = 0; i < 2; i++)
        if (!scales[i].decimals && !type_unify(node->operands[i]->type, type_new(arena, TYPE_INTEGER)))
            return NULL;
    if (node->op == OP_TIMES)
        return type_number(arena, (Scale){.decimals = scales[0].decimals + scales[1].decimals});
    const unsigned decimals = MAX(scales[0].decimals, scales[1].decimals);
    widen(arena, &node->operands[0], scales[0].decimals, MIN(decimals + scales[1].decimals, MOST_DIGITS));
    return type_number(
        arena, (Scale){.decimals = MIN(decimals + scales[1].decimals, MOST_DIGITS) - scales[1].decimals});
}

Type *decimals_align(Arena *arena, Node *node) {
    if (node->count != 2)
        return NULL;
    const Type *types[] = {type_resolve(node->operands[0]->type), type_resolve(node->operands[1]->type)};
    const Scale scales[] = {type_scale(types[0]), type_scale(types[1])};
    if (!scales[0].decimals && !scales[1].decimals)
        return NULL;
    if (node->op == OP_TIMES || node->op == OP_DIVIDE)
        return product_type(arena, node, scales);
    const bool meet = node->op == OP_EQUAL || node->op == OP_LESS || node->op == OP_AT_MOST ||
                      node->op == OP_PLUS || node->op == OP_MINUS || node->op == OP_RANGE;
    for (int i = 0; meet && i < 2; i++)
        if (types[i]->tag == TYPE_INTEGER && !scales[i].open)
            widen(arena, &node->operands[i], scales[i].decimals, scales[!i].decimals);
    return NULL;
}

bool decimals_scale_literals(Arena *arena, Node *node, Diagnostics *diagnostics) {
    for (uint32_t i = 0; i < node->count; i++)
        if (!decimals_scale_literals(arena, node->operands[i], diagnostics))
            return false;
    if (node->op != OP_VALUE || node->flavour != FLAVOUR_UNSCALED || !type_scale(node->type).decimals)
        return true;
    Value scaled = *node->value;
    if (__builtin_mul_overflow(scaled.number, power_of_ten(type_scale(node->type).decimals), &scaled.number))
        return diagnose_error(diagnostics, node->place,
                              "with its decimals, this number does not fit in 64 bits");
    node->value = arena_copy(arena, &scaled, sizeof scaled);
    node->flavour = 0;
    return true;
}
