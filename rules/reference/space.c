#include "rules/reference/space.h"

#include "rules/derive.h"
#include "rules/reference/operations.h"

static const Space *space_of(Evaluation *evaluation, const Node *node) {
    Space *space = ARENA_NEW(evaluation->arena, Space);
    space->node = node;
    if (!node_has(node, FACT_LAZY)) {
        space->listed = evaluate(evaluation, node);
    } else if (node->op == OP_RANGE) {
        const Value low = evaluate(evaluation, node->operands[0]);
        space->listed = value_pair(evaluation->arena, low, evaluate(evaluation, node->operands[1]));
    } else if (!node_binds(node)) {
        space->first = node->count ? space_of(evaluation, node->operands[0]) : NULL;
        space->second = node->count > 1 ? space_of(evaluation, node->operands[1]) : NULL;
    }
    return space;
}

static bool has_all(Evaluation *evaluation, const Space *space, Value members) {
    bool all = true;
    for (uint32_t i = 0; i < members.count; i++)
        all &= space_has(evaluation, space, members.items[i]);
    return all;
}

uint64_t space_size(Evaluation *evaluation, const Space *space) {
    const Op op = node_has(space->node, FACT_LAZY) ? space->node->op : OP_VALUE;
    if (op == OP_RANGE) {
        const int64_t low = value_first(space->listed).number;
        const int64_t high = value_second(space->listed).number;
        return high < low ? 0 : MIN((uint64_t)high - (uint64_t)low, UINT64_MAX - 1) + 1;
    }
    if (op == OP_INTEGERS || op == OP_STRINGS)
        return UINT64_MAX;
    if (op == OP_PRODUCT) {
        uint64_t size = 0;
        return __builtin_mul_overflow(space_size(evaluation, space->first),
                                      space_size(evaluation, space->second), &size)
                   ? UINT64_MAX
                   : size;
    }
    return space_list(evaluation, space).count;
}

static bool has_relation(Evaluation *evaluation, const Space *space, Value relation) {
    const unsigned kind = space->node->flavour;
    const Value keys = relation_side(evaluation->arena, relation, 0);
    const Value values = relation_side(evaluation->arena, relation, 1);
    return has_all(evaluation, space->first, keys) && has_all(evaluation, space->second, values) &&
           (!(kind & KIND_FUNCTIONAL) || keys.count == relation.count) &&
           (!(kind & KIND_INJECTIVE) || values.count == relation.count) &&
           (!(kind & KIND_TOTAL) || keys.count == space_size(evaluation, space->first)) &&
           (!(kind & KIND_SURJECTIVE) || values.count == space_size(evaluation, space->second));
}

static bool has_sequence(Evaluation *evaluation, const Space *space, Value sequence) {
    const unsigned flavour = space->node->flavour;
    const Value items = relation_side(evaluation->arena, sequence, 1);
    return value_is_sequence(sequence) && has_all(evaluation, space->first, items) &&
           (!(flavour & FLAVOUR_NONEMPTY) || sequence.count) &&
           (!(flavour & FLAVOUR_INJECTIVE) || items.count == sequence.count) &&
           (!(flavour & FLAVOUR_COMPLETE) || items.count == space_size(evaluation, space->first));
}

static bool has_integer(unsigned flavour, int64_t number) {
    int64_t low = 0;
    int64_t high = 0;
    integers_low(flavour, &low);
    integers_high(flavour, &high);
    return low <= number && number <= high;
}

// Binds a comprehension's or a lambda's variables to the value, and tests its predicate.
static bool admits(Evaluation *evaluation, const Node *binder, Value value) {
    evaluate_match(evaluation, binder->operands[binder->count - 1], value);
    return evaluate_truth(evaluation, binder->operands[0]);
}

bool space_has(Evaluation *evaluation, const Space *space, Value member) {
    const Node *node = space->node;
    if (failed(evaluation))
        return false;
    switch (node_has(node, FACT_LAZY) ? node->op : OP_VALUE) {
    case OP_RANGE:
        return value_first(space->listed).number <= member.number &&
               member.number <= value_second(space->listed).number;
    case OP_INTEGERS: return has_integer(node->flavour, member.number);
    case OP_STRINGS: return true;
    case OP_UNION:
        return space_has(evaluation, space->first, member) || space_has(evaluation, space->second, member);
    case OP_INTERSECTION:
        return space_has(evaluation, space->first, member) && space_has(evaluation, space->second, member);
    case OP_DIFFERENCE:
        return space_has(evaluation, space->first, member) && !space_has(evaluation, space->second, member);
    case OP_PRODUCT:
        return space_has(evaluation, space->first, value_first(member)) &&
               space_has(evaluation, space->second, value_second(member));
    case OP_SUBSETS: return (member.count || !node->flavour) && has_all(evaluation, space->first, member);
    case OP_RELATIONS: return has_relation(evaluation, space, member);
    case OP_SEQUENCES: return has_sequence(evaluation, space, member);
    case OP_COMPREHENSION: return admits(evaluation, node, member);
    case OP_LAMBDA:
        return admits(evaluation, node, value_first(member)) &&
               value_equal(evaluate(evaluation, node->operands[1]), value_second(member));
    default: return value_has(space->listed, member);
    }
}

Value space_filter(Evaluation *evaluation, Value set, int part, const Space *space, bool kept) {
    ValueList members = {0};
    for (uint32_t i = 0; !failed(evaluation) && i < set.count; i++)
        if (space_has(evaluation, space, part < 0 ? set.items[i] : set.items[i].items[part]) == kept)
            value_list_add(evaluation->arena, &members, set.items[i]);
    return value_sorted_set(members.items, members.count);
}

static Value lambda_image(Evaluation *evaluation, const Node *lambda, Value arguments) {
    ValueList values = {0};
    for (uint32_t i = 0; !failed(evaluation) && i < arguments.count; i++)
        if (admits(evaluation, lambda, arguments.items[i]))
            value_list_add(evaluation->arena, &values, evaluate(evaluation, lambda->operands[1]));
    return failed(evaluation) ? EMPTY_SET : value_list_set(&values);
}

// A lambda is applied to its one argument, and is not listed first.
static Value apply_lambda(Evaluation *evaluation, const Node *node) {
    const Value argument = evaluate(evaluation, node->operands[1]);
    if (node->op == OP_IMAGE)
        return lambda_image(evaluation, node->operands[0], argument);
    const Value values = lambda_image(evaluation, node->operands[0], value_sorted_set(&argument, 1));
    return values.count ? values.items[0]
                        : evaluation_fail(evaluation, TROUBLE_UNDEFINED, node, REASON_NO_VALUE);
}

static int tested_operand(const Node *node) {
    for (uint32_t i = MIN(node->count, 2); i > 0; i--)
        if ((node_has(node->operands[i - 1], FACT_LAZY) || node->op == OP_APPLY) &&
            node_only_tests(node, i - 1))
            return (int)i - 1;
    return -1;
}

bool space_applies(const Node *node) {
    return node_has(node, FACT_LAZY) || tested_operand(node) >= 0 ||
           (node->op == OP_CARD && node->operands[0]->op == OP_RANGE);
}

static Value range_size(Evaluation *evaluation, const Node *node) {
    const Space *range = space_of(evaluation, node->operands[0]);
    const uint64_t size = failed(evaluation) ? 0 : space_size(evaluation, range);
    return size > INT64_MAX ? evaluation_fail(evaluation, TROUBLE_LIMIT, node, "does not fit in 64 bits")
                            : value_number((int64_t)size);
}

Value space_evaluate(Evaluation *evaluation, const Node *node) {
    if (node_has(node, FACT_LAZY))
        return space_list(evaluation, space_of(evaluation, node));
    if (node->op == OP_CARD)
        return range_size(evaluation, node);
    const int tested = tested_operand(node);
    if (!tested && (node->op == OP_APPLY || node->op == OP_IMAGE))
        return apply_lambda(evaluation, node);
    const Value other = evaluate(evaluation, node->operands[1 - tested]);
    const Space *space = space_of(evaluation, node->operands[tested]);
    if (failed(evaluation))
        return EMPTY_SET;
    switch (node->op) {
    case OP_IN: return value_number(space_has(evaluation, space, other));
    case OP_SUBSET: return value_number(has_all(evaluation, space, other));
    case OP_IMAGE:
        return relation_side(evaluation->arena, space_filter(evaluation, other, 0, space, true), 1);
    case OP_INTERSECTION:
    case OP_DIFFERENCE: return space_filter(evaluation, other, -1, space, node->op == OP_INTERSECTION);
    default:
        return space_filter(evaluation, other, tested, space,
                            node->op == OP_KEEP_KEYS || node->op == OP_KEEP_VALUES);
    }
}
