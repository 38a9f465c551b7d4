#include "rules/reference/operations.h"

Value relation_side(Arena *arena, Value relation, uint32_t side) {
    Value *items = value_array(arena, relation.count);
    for (uint32_t i = 0; i < relation.count; i++)
        items[i] = relation.items[i].items[side];
    return value_set(items, relation.count);
}

static Value image(Arena *arena, Value relation, Value set) {
    ValueList found = {0};
    for (uint32_t i = 0; i < set.count; i++) {
        const Value pairs = value_pairs_from(relation, set.items[i]);
        for (uint32_t j = 0; j < pairs.count; j++)
            value_list_add(arena, &found, value_second(pairs.items[j]));
    }
    return value_list_set(&found);
}

// Each member of the set with one of its parts: `from` and `to` are 0, 1, or WHOLE for the member itself.
enum { WHOLE = 2 };

static Value pairs_of(Arena *arena, Value set, uint32_t from, uint32_t to) {
    Value *pairs = value_array(arena, set.count);
    for (uint32_t i = 0; i < set.count; i++) {
        const Value member = set.items[i];
        pairs[i] = value_pair(arena, from == WHOLE ? member : member.items[from],
                              to == WHOLE ? member : member.items[to]);
    }
    return value_set(pairs, set.count);
}

static Value restricted(Arena *arena, Value relation, uint32_t side, Value set, bool kept) {
    ValueList pairs = {0};
    for (uint32_t i = 0; i < relation.count; i++)
        if (value_has(set, relation.items[i].items[side]) == kept)
            value_list_add(arena, &pairs, relation.items[i]);
    return value_sorted_set(pairs.items, pairs.count);
}

static Value joined_pair(Arena *arena, Op op, Value left, Value right) {
    if (op == OP_COMPOSE)
        return value_pair(arena, value_first(left), value_second(right));
    const Value key =
        op == OP_DIRECT ? value_first(left) : value_pair(arena, value_first(left), value_first(right));
    return value_pair(arena, key, value_pair(arena, value_second(left), value_second(right)));
}

// Composition, the direct product or the parallel product.
static Value joined(Evaluation *evaluation, const Node *node, Op op, Value left, Value right) {
    ValueList pairs = {0};
    for (uint32_t i = 0; i < left.count; i++) {
        const Value partners =
            op == OP_PARALLEL ? right : value_pairs_from(right, left.items[i].items[op == OP_COMPOSE]);
        if (pairs.count > LARGEST_SET)
            return operation_too_large(evaluation, node);
        for (uint32_t j = 0; j < partners.count; j++)
            value_list_add(evaluation->arena, &pairs,
                           joined_pair(evaluation->arena, op, left.items[i], partners.items[j]));
    }
    return value_list_set(&pairs);
}

static Value transitive_closure(Evaluation *evaluation, const Node *node, Value relation) {
    Arena *arena = evaluation->arena;
    const Value keys = relation_side(arena, relation, 0);
    ValueList pairs = {0};
    for (uint32_t i = 0; i < keys.count; i++) {
        Value reached = EMPTY_SET;
        for (Value fresh = value_sorted_set(&keys.items[i], 1); fresh.count;) {
            fresh = operation_on_sets(arena, OP_DIFFERENCE, image(arena, relation, fresh), reached);
            reached = operation_on_sets(arena, OP_UNION, reached, fresh);
        }
        if (pairs.count > LARGEST_SET)
            return operation_too_large(evaluation, node);
        for (uint32_t j = 0; j < reached.count; j++)
            value_list_add(arena, &pairs, value_pair(arena, keys.items[i], reached.items[j]));
    }
    return value_sorted_set(pairs.items, pairs.count);
}

// On the whole of a named type; for any other, on what the relation mentions.
static Value identity_for(Arena *arena, const Node *node, Value relation) {
    const Type *type = node->type->first->first;
    const Value members = type->tag == TYPE_NAMED
                              ? value_range(arena, 0, type_size(type))
                              : operation_on_sets(arena, OP_UNION, relation_side(arena, relation, 0),
                                                  relation_side(arena, relation, 1));
    return pairs_of(arena, members, WHOLE, WHOLE);
}

static Value iterated(Evaluation *evaluation, const Node *node, Value relation, int64_t times) {
    if (times < 0)
        return evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, "has a negative count");
    Value result = identity_for(evaluation->arena, node, relation);
    for (; times && !failed(evaluation); times /= 2) {
        if (times % 2)
            result = joined(evaluation, node, OP_COMPOSE, result, relation);
        if (times > 1)
            relation = joined(evaluation, node, OP_COMPOSE, relation, relation);
    }
    return result;
}

// fnc gathers each key's values into a set, and rel spreads them out again.
static Value gathered(Arena *arena, Value relation) {
    const Value keys = relation_side(arena, relation, 0);
    Value *pairs = value_array(arena, keys.count);
    for (uint32_t i = 0; i < keys.count; i++)
        pairs[i] = value_pair(arena, keys.items[i],
                              relation_side(arena, value_pairs_from(relation, keys.items[i]), 1));
    return value_sorted_set(pairs, keys.count);
}

static Value spread(Arena *arena, Value relation) {
    ValueList pairs = {0};
    for (const Value *pair = relation.items; pair < relation.items + relation.count; pair++)
        for (uint32_t i = 0; i < value_second(*pair).count; i++)
            value_list_add(arena, &pairs,
                           value_pair(arena, value_first(*pair), value_second(*pair).items[i]));
    return value_list_set(&pairs);
}

static Value applied(Evaluation *evaluation, const Node *node, Value relation, Value key) {
    const Value pairs = value_pairs_from(relation, key);
    if (pairs.count == 1)
        return value_second(pairs.items[0]);
    return evaluation_fail(evaluation, TROUBLE_UNDEFINED, node,
                           pairs.count ? REASON_MANY_VALUES : REASON_NO_VALUE);
}

Value operation_on_relations(Evaluation *evaluation, const Node *node, const Value *operands) {
    Arena *arena = evaluation->arena;
    const Value left = operands[0];
    const Value right = operands[node->count - 1];
    switch (node->op) {
    case OP_APPLY: return applied(evaluation, node, left, right);
    case OP_IMAGE: return image(arena, left, right);
    case OP_INVERSE: return pairs_of(arena, left, 1, 0);
    case OP_DOM:
    case OP_RAN: return relation_side(arena, left, node->op == OP_RAN);
    case OP_IDENTITY: return pairs_of(arena, left, WHOLE, WHOLE);
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS: return restricted(arena, right, 0, left, node->op == OP_KEEP_KEYS);
    case OP_KEEP_VALUES:
    case OP_DROP_VALUES: return restricted(arena, left, 1, right, node->op == OP_KEEP_VALUES);
    case OP_OVERRIDE:
        return operation_on_sets(arena, OP_UNION,
                                 restricted(arena, left, 0, relation_side(arena, right, 0), false), right);
    case OP_FIRST_PROJECTION:
    case OP_SECOND_PROJECTION:
        if ((uint64_t)left.count * right.count > LARGEST_SET)
            return operation_too_large(evaluation, node);
        return pairs_of(arena, value_product(arena, left, right), WHOLE, node->op == OP_SECOND_PROJECTION);
    case OP_CLOSURE1: return transitive_closure(evaluation, node, left);
    case OP_CLOSURE:
        return operation_on_sets(arena, OP_UNION, transitive_closure(evaluation, node, left),
                                 identity_for(arena, node, left));
    case OP_ITERATE: return iterated(evaluation, node, left, right.number);
    case OP_FNC: return gathered(arena, left);
    case OP_REL: return spread(arena, left);
    default: return joined(evaluation, node, node->op, left, right);
    }
}
