#include "rules/reference/operations.h"
#include "rules/reference/space.h"

// Listing by trying: every way to give each key one of the options, of which those in the space are kept.
typedef struct Trial {
    Evaluation *evaluation;
    const Space *space;
    Value keys;
    Value options; // without any, a key is taken as it is or left out
    Value *chosen;
    ValueList found;

} Trial;

static bool is_chosen(const Trial *trial, uint32_t count, Value option) {
    for (uint32_t i = 0; i < count; i++)
        if (value_equal(value_second(trial->chosen[i]), option))
            return true;
    return false;
}

static void try_from(Trial *trial, uint32_t key, uint32_t count) {
    Evaluation *evaluation = trial->evaluation;
    const Node *node = trial->space->node;
    const bool sequences = node->op == OP_SEQUENCES;
    const bool functions = sequences || (node->op == OP_RELATIONS && (node->flavour & KIND_FUNCTIONAL));

    if (key == trial->keys.count || sequences) {
        const ArenaMark mark = arena_mark(evaluation->arena);
        const bool kept = space_has(evaluation, trial->space, value_sorted_set(trial->chosen, count));
        arena_release(evaluation->arena, mark);
        if (kept)
            value_list_add(
                evaluation->arena, &trial->found,
                value_sorted_set(arena_copy(evaluation->arena, trial->chosen, count * sizeof(Value)), count));
    }
    if (key == trial->keys.count || failed(evaluation))
        return;
    if (!sequences && !(functions && (node->flavour & KIND_TOTAL)))
        try_from(trial, key + 1, count);
    for (uint32_t i = 0; i < (functions ? trial->options.count : 1); i++) {
        if (sequences && is_chosen(trial, count, trial->options.items[i]))
            continue;
        trial->chosen[count] =
            functions ? value_pair(evaluation->arena, trial->keys.items[key], trial->options.items[i])
                      : trial->keys.items[key];
        try_from(trial, key + 1, count + 1);
    }
}

// Counted beforehand, so that a refusal takes neither time nor memory.
static bool has_too_many_ways(const Trial *trial) {
    const Node *node = trial->space->node;
    const bool functions = node->op == OP_RELATIONS && (node->flavour & KIND_FUNCTIONAL);
    const uint64_t each = functions ? trial->options.count + (uint64_t) !(node->flavour & KIND_TOTAL) : 2;
    uint64_t ways = 1;
    for (uint32_t key = 0; key < trial->keys.count && ways <= LARGEST_SET; key++)
        ways = node->op == OP_SEQUENCES ? ways * (key + 1) + 1 : ways * each;
    return ways > LARGEST_SET;
}

static Value product_of(Evaluation *evaluation, const Node *node, Value left, Value right) {
    if ((uint64_t)left.count * right.count > LARGEST_SET)
        return operation_too_large(evaluation, node);
    return value_product(evaluation->arena, left, right);
}

static Value list_by_trying(Evaluation *evaluation, const Space *space, Value first, Value second) {
    enum { MOST_KEYS = 64 };
    const Node *node = space->node;
    Trial trial = {.evaluation = evaluation, .space = space, .keys = first, .options = second};
    if (node->op == OP_SEQUENCES)
        trial = (Trial){.evaluation = evaluation,
                        .space = space,
                        .keys = value_range(evaluation->arena, 1, first.count),
                        .options = first};
    else if (node->op == OP_RELATIONS && !(node->flavour & KIND_FUNCTIONAL))
        trial.keys = product_of(evaluation, node, first, second);
    if (trial.keys.count > MOST_KEYS || has_too_many_ways(&trial))
        return operation_too_large(evaluation, node);
    trial.chosen = value_array(evaluation->arena, trial.keys.count);
    try_from(&trial, 0, 0);
    return failed(evaluation) ? EMPTY_SET : value_list_set(&trial.found);
}

Value space_list(Evaluation *evaluation, const Space *space) {
    const Node *node = space->node;
    if (failed(evaluation) || !node_has(node, FACT_LAZY))
        return failed(evaluation) ? EMPTY_SET : space->listed;
    if (node_has(node, FACT_ENDLESS) || (node->op == OP_RANGE && space_size(evaluation, space) > LARGEST_SET))
        return operation_too_large(evaluation, node);
    if (node->op == OP_RANGE)
        return value_range(evaluation->arena, value_first(space->listed).number,
                           (uint32_t)space_size(evaluation, space));
    if (node->op == OP_INTERSECTION && node_has(space->first->node, FACT_ENDLESS))
        return space_filter(evaluation, space_list(evaluation, space->second), -1, space->first, true);
    const Value first = space_list(evaluation, space->first);
    if (node->op == OP_INTERSECTION || node->op == OP_DIFFERENCE)
        return space_filter(evaluation, first, -1, space->second, node->op == OP_INTERSECTION);
    const Value second = space->second ? space_list(evaluation, space->second) : EMPTY_SET;
    if (node->op == OP_UNION)
        return operation_on_sets(evaluation->arena, OP_UNION, first, second);
    return node->op == OP_PRODUCT ? product_of(evaluation, node, first, second)
                                  : list_by_trying(evaluation, space, first, second);
}
