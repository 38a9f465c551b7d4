#include "rules/temporal/parts.h"

#include "datasets/formula/expand.h"

Rewriter rewriter_new(Arena *arena, const History *history) {
    return (Rewriter){arena, history, type_new(arena, TYPE_INTEGER), type_new(arena, TYPE_PREDICATE),
                      0,     false};
}

bool rewriter_is_full(const Rewriter *rewriter) {
    return rewriter->size > LARGEST_FORMULA;
}

static Node *part_of(Rewriter *rewriter, Op op, Type *type, Place place, Node *const *operands,
                     uint32_t count) {
    Node *node = node_new(rewriter->arena, op, place, count);
    for (uint32_t i = 0; i < count; i++)
        node->operands[i] = operands[i];
    node->type = type;
    rewriter->size++;
    return node;
}

Node *part_new(Rewriter *rewriter, Op op, Type *type, Place place, Node *first, Node *second) {
    return part_of(rewriter, op, type, place, (Node *[]){first, second}, second ? 2 : 1);
}

Node *part_predicate(Rewriter *rewriter, Op op, Place place, Node *first, Node *second) {
    return part_new(rewriter, op, rewriter->predicate, place, first, second);
}

Node *part_value(Rewriter *rewriter, Value value, Type *type, Place place) {
    Node *node = part_of(rewriter, OP_VALUE, type, place, NULL, 0);
    node->value = arena_copy(rewriter->arena, &value, sizeof value);
    return node;
}

Node *part_number(Rewriter *rewriter, int64_t number, Place place) {
    return part_value(rewriter, value_number(number), rewriter->integer, place);
}

Node *part_truth(Rewriter *rewriter, bool truth, Place place) {
    Node *node = part_of(rewriter, OP_TRUTH, rewriter->predicate, place, NULL, 0);
    node->flavour = truth;
    return node;
}

Node *part_variable(Rewriter *rewriter, Variable *variable, Place place) {
    Node *node = part_of(rewriter, OP_VARIABLE, variable->type, place, NULL, 0);
    node->variable = variable;
    return node;
}

Node *part_choice(Rewriter *rewriter, Place place, Node *condition, Node *then, Node *otherwise) {
    return part_of(rewriter, OP_IF, then->type, place, (Node *[]){condition, then, otherwise}, 3);
}

Node *part_both(Rewriter *rewriter, Node *first, Node *second) {
    return first && second ? part_predicate(rewriter, OP_AND, first->place, first, second)
           : first         ? first
                           : second;
}

Node *part_binding(Rewriter *rewriter, Node *node, Variable *variable) {
    const Binder binder = {arena_copy(rewriter->arena, &variable, sizeof variable), 1, NULL};
    node->binder = arena_copy(rewriter->arena, &binder, sizeof binder);
    return node;
}

Node *part_lambda(Rewriter *rewriter, Variable *variable, Node *predicate, Node *value) {
    Node *operands[] = {predicate, value, part_variable(rewriter, variable, value->place)};
    Type *type = type_relation(rewriter->arena, variable->type, value->type);
    return part_binding(rewriter, part_of(rewriter, OP_LAMBDA, type, value->place, operands, 3), variable);
}

// Neither form is a conjunction, which a plan could take apart and then read a cell before its guard.
Node *part_guarded(Rewriter *rewriter, Node *known, Node *predicate, bool kind) {
    const Place place = predicate->place;
    if (!known)
        return predicate;
    rewriter->doubtful = true;
    return kind ? part_predicate(rewriter, OP_IMPLIES, place, known, predicate)
                : part_choice(rewriter, place, known, predicate, part_truth(rewriter, false, place));
}

Variable *variable_new(Rewriter *rewriter, const char *name, Type *type, Place place) {
    return arena_copy(rewriter->arena, &(Variable){name, place, type, 0}, sizeof(Variable));
}

Instant instant_new(Rewriter *rewriter, Place place) {
    return (Instant){.base = variable_new(rewriter, "instant", rewriter->integer, place)};
}

Instant instant_moved(Instant instant, int64_t distance) {
    return (Instant){instant.base, instant.offset + distance, instant.not_early && distance >= 0,
                     instant.not_late && distance <= 0};
}

Node *part_instant(Rewriter *rewriter, Instant instant, Place place) {
    Node *base = part_variable(rewriter, instant.base, place);
    return instant.offset ? part_new(rewriter, OP_PLUS, rewriter->integer, place, base,
                                     part_number(rewriter, instant.offset, place))
                          : base;
}

Node *part_inside(Rewriter *rewriter, Instant instant, Place place) {
    const History *history = rewriter->history;
    Node *after = instant.not_early
                      ? NULL
                      : part_predicate(rewriter, OP_AT_MOST, place,
                                       part_number(rewriter, history->from - instant.offset, place),
                                       part_variable(rewriter, instant.base, place));
    Node *before =
        instant.not_late
            ? NULL
            : part_predicate(rewriter, OP_AT_MOST, place, part_variable(rewriter, instant.base, place),
                             part_number(rewriter, history_last(history) - instant.offset, place));
    return part_both(rewriter, after, before);
}
