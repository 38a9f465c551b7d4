#include "rules/reference/operations.h"

// Adds the items of a sequence; anything else is a fault.
static void add_items(Evaluation *evaluation, const Node *node, Value sequence, ValueList *items) {
    if (!value_is_sequence(sequence))
        evaluation_fail(evaluation, TROUBLE_UNDEFINED, node,
                        "needs a sequence, with one item at each place from 1");
    for (uint32_t i = 0; i < sequence.count; i++)
        value_list_add(evaluation->arena, items, value_second(sequence.items[i]));
}

// The items of the operands, one after another.
static ValueList items_of(Evaluation *evaluation, const Node *node, const Value *operands) {
    ValueList items = {0};
    if (node->op == OP_PREPEND)
        value_list_add(evaluation->arena, &items, operands[0]);
    else
        add_items(evaluation, node, operands[0], &items);
    if (node->op == OP_APPEND)
        value_list_add(evaluation->arena, &items, operands[1]);
    else if (node->op == OP_PREPEND || node->op == OP_CONCATENATE)
        add_items(evaluation, node, operands[1], &items);
    if (node->op != OP_CONCATENATE_ALL)
        return items;
    ValueList inner = {0};
    for (uint32_t i = 0; i < items.count; i++)
        add_items(evaluation, node, items.items[i], &inner);
    return inner;
}

static Value reversed(Arena *arena, ValueList items) {
    Value *backwards = value_array(arena, items.count);
    for (uint32_t i = 0; i < items.count; i++)
        backwards[i] = items.items[items.count - 1 - i];
    return value_sequence(arena, backwards, items.count);
}

static Value cut(Evaluation *evaluation, const Node *node, ValueList items, int64_t at) {
    if (at < 0 || at > items.count)
        return evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, "counts past an end of the sequence");
    if (node->op == OP_TAKE)
        return value_sequence(evaluation->arena, items.items, (uint32_t)at);
    return at == items.count
               ? EMPTY_SET
               : value_sequence(evaluation->arena, items.items + at, items.count - (uint32_t)at);
}

Value operation_on_sequences(Evaluation *evaluation, const Node *node, const Value *operands) {
    Arena *arena = evaluation->arena;
    if (node->op == OP_SEQUENCE)
        return value_sequence(arena, operands, node->count);
    const ValueList items = items_of(evaluation, node, operands);
    const bool takes_an_end =
        node->op == OP_FIRST || node->op == OP_LAST || node->op == OP_FRONT || node->op == OP_TAIL;
    if (takes_an_end && !items.count)
        return evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, "has no value: the sequence is empty");
    switch (node->op) {
    case OP_SIZE: return value_number(items.count);
    case OP_FIRST: return items.items[0];
    case OP_LAST: return items.items[items.count - 1];
    case OP_FRONT: return value_sequence(arena, items.items, items.count - 1);
    case OP_TAIL: return value_sequence(arena, items.items + 1, items.count - 1);
    case OP_REVERSE: return reversed(arena, items);
    case OP_TAKE:
    case OP_DROP: return cut(evaluation, node, items, operands[1].number);
    default: return value_sequence(arena, items.items, items.count);
    }
}
