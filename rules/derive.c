#include "rules/derive.h"

#include "datasets/histories/history.h"
#include "rules/plan.h"

// The rewriting of time reads a signal only at the instants of its history.
static bool has_every_key(const Column *column) {
    if (!column->signal)
        return column->key_type->tag == TYPE_NAMED;
    return !column->signal->arguments.type || type_is_finite(column->signal->arguments.type);
}

bool node_is_total_function(const Node *node) {
    const Column *column = node->op == OP_COLUMN ? node->column : NULL;
    return column && shape_is_keyed(column->shape) && has_every_key(column) &&
           (column->kind & (KIND_TOTAL | KIND_WITHIN)) == KIND_TOTAL &&
           ((column->kind & KIND_FUNCTIONAL) || shape_is_nested(column->shape));
}

static unsigned laziness(const Node *node) {
    const unsigned both = FACT_LAZY | FACT_ENDLESS;
    const unsigned first = node->count ? node->operands[0]->facts & both : 0;
    const unsigned second = node->count > 1 ? node->operands[1]->facts & both : 0;
    switch (node->op) {
    case OP_INTEGERS:
    case OP_STRINGS: return both;
    case OP_RANGE: return FACT_LAZY;
    case OP_SEQUENCES: return (node->flavour & FLAVOUR_INJECTIVE) ? FACT_LAZY | first : both;
    case OP_SUBSETS:
    case OP_RELATIONS:
    case OP_PRODUCT: return FACT_LAZY | first | second;
    case OP_UNION: return first | second;
    case OP_INTERSECTION: return first & second;
    case OP_DIFFERENCE: return first;
    case OP_COMPREHENSION:
    case OP_LAMBDA: return node->binder->plan || !plan_can_test(node) ? 0 : both;
    default: return 0;
    }
}

void derive_facts(Node *node) {
    unsigned facts = laziness(node);
    for (uint32_t i = 0; i < node->count; i++)
        facts |= node->operands[i]->facts & (FACT_MUTABLE | FACT_OPEN | FACT_PARTIAL);
    if ((operator_row(node->op)->traits & TRAIT_PARTIAL) &&
        !(node->op == OP_APPLY && node_is_total_function(node->operands[0])))
        facts |= FACT_PARTIAL;
    if (node->op == OP_COLUMN && node->column->subject)
        facts |= FACT_MUTABLE;
    if (node->op == OP_VARIABLE)
        facts |= FACT_OPEN;
    node->facts = (uint16_t)facts;
}

bool node_only_tests(const Node *node, uint32_t operand) {
    switch (node->op) {
    case OP_IN:
    case OP_SUBSET:
    case OP_KEEP_VALUES:
    case OP_DROP_VALUES: return operand == 1;
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS: return operand == 0;
    case OP_APPLY: return operand == 0 && node->operands[0]->op == OP_LAMBDA;
    case OP_IMAGE:
        return node_has(node->operands[0], FACT_ENDLESS) ? !operand && node->operands[0]->op == OP_LAMBDA
                                                         : operand == 1;
    case OP_INTERSECTION:
    case OP_DIFFERENCE: return node_has(node->operands[operand], FACT_LAZY);
    case OP_RANGE:
    case OP_COMPREHENSION:
    case OP_LAMBDA: return false;
    default: return node_has(node, FACT_LAZY);
    }
}

static Node *finish(Formula *formula, Node *node, Type *type) {
    node->type = type;
    derive_facts(node);
    node->number = node_has(node, FACT_OPEN) || node->op == OP_VALUE ? 0 : formula->numbers++;
    return node;
}

Node *derive(Formula *formula, Op op, Type *type, const Node *first, const Node *second) {
    Node *node = node_new(formula->arena, op, first->place, second ? 2 : 1);
    node->operands[0] = (Node *)first;
    if (second)
        node->operands[1] = (Node *)second;
    return finish(formula, node, type);
}

Node *derive_predicate(Formula *formula, Op op, const Node *first, const Node *second) {
    return derive(formula, op, type_new(formula->arena, TYPE_PREDICATE), first, second);
}

Node *derive_variable(Formula *formula, Variable *variable) {
    Node *node = node_new(formula->arena, OP_VARIABLE, variable->place, 0);
    node->variable = variable;
    return finish(formula, node, variable->type);
}

static Node *derive_value(Formula *formula, Value value, Type *type, Place place) {
    Node *node = node_new(formula->arena, OP_VALUE, place, 0);
    node->value = arena_copy(formula->arena, &value, sizeof value);
    return finish(formula, node, type);
}

Node *derive_number(Formula *formula, int64_t number, Place place) {
    return derive_value(formula, value_number(number), type_new(formula->arena, TYPE_INTEGER), place);
}

Node *derive_members(Formula *formula, Type *type, Place place) {
    Type *set = type_set(formula->arena, type);
    if (type->tag == TYPE_NAMED)
        return derive_value(formula, value_range(formula->arena, 0, type_size(type)), set, place);
    const Node *first = derive_members(formula, type->first, place);
    return type->tag == TYPE_SET
               ? derive(formula, OP_SUBSETS, set, first, NULL)
               : derive(formula, OP_PRODUCT, set, first, derive_members(formula, type->second, place));
}

Node *derive_singleton(Formula *formula, const Node *member) {
    return derive(formula, OP_SET, type_set(formula->arena, member->type), member, NULL);
}

Node *derive_empty(Formula *formula, const Node *set) {
    Node *empty = node_new(formula->arena, OP_SET, set->place, 0);
    empty->type = set->type;
    return empty;
}

Node *derive_inverse(Formula *formula, const Node *relation) {
    const Type *pair = relation->type->first;
    return derive(formula, OP_INVERSE, type_relation(formula->arena, pair->second, pair->first), relation,
                  NULL);
}

Node *derive_side(Formula *formula, Op dom_or_ran, const Node *relation) {
    const Type *pair = relation->type->first;
    return derive(formula, dom_or_ran,
                  type_set(formula->arena, dom_or_ran == OP_DOM ? pair->first : pair->second), relation,
                  NULL);
}

Node *derive_row(Formula *formula, const Node *relation, const Node *key) {
    return derive(formula, OP_IMAGE, type_set(formula->arena, relation->type->first->second), relation,
                  derive_singleton(formula, key));
}

Node *derive_comprehension(Formula *formula, Variable **variables, uint32_t count, const Node *predicate,
                           const Node *member) {
    Node *node = node_new(formula->arena, OP_COMPREHENSION, predicate->place, 2);
    node->operands[0] = (Node *)predicate;
    node->operands[1] = (Node *)member;
    node->binder = arena_copy(formula->arena, &(Binder){variables, count, NULL}, sizeof(Binder));
    node->binder->plan = plan_binder(formula, node);
    return finish(formula, node, type_set(formula->arena, member->type));
}
