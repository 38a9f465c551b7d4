#include "rules/fast/laws.h"

#include "rules/fast/relation.h"

static Variable *key_variable(Formula *formula, const Node *relation) {
    const Variable key = {"key", relation->place, relation->type->first->first, formula->slots++};
    return arena_copy(formula->arena, &key, sizeof key);
}

static Node *for_each_key(Formula *formula, const Node *law, Variable *key, const Node *claim) {
    Node *node = node_unary(formula->arena, OP_FORALL, law->place, (Node *)claim);
    const Binder binder = {arena_copy(formula->arena, &key, sizeof(Variable *)), 1, NULL};
    node->binder = arena_copy(formula->arena, &binder, sizeof binder);
    node->binder->plan = plan_binder(formula, node);
    node->type = law->type;
    node->facts = law->facts;
    return node;
}

static const Node *row_of(Formula *formula, const Node *relation, const Node *key) {
    const Node *row = derive_row(formula, relation, key);
    return relation->op == OP_SET && !relation->count ? derive_empty(formula, row) : row;
}

// What an arrow says of the keys of a relation, and so, of its inverse, about the values.
static Node *arrow_side(Formula *formula, const Node *law, const Node *relation, const Node *keys,
                        bool at_most_one, bool at_least_one) {
    Variable *variable = key_variable(formula, relation);
    const Node *key = derive_variable(formula, variable);
    const Node *row = derive_row(formula, relation, key);
    const Node *unused = derive_predicate(formula, OP_EQUAL, row, derive_empty(formula, row));
    const Node *allowed = derive_predicate(formula, OP_IN, key, keys);
    const Node *claim = at_least_one ? derive_predicate(formula, OP_EQUIVALENT, allowed,
                                                        derive_predicate(formula, OP_NOT, unused, NULL))
                                     : derive_predicate(formula, OP_OR, allowed, unused);
    if (at_most_one) {
        const Node *one = derive_number(formula, 1, law->place);
        claim = derive_predicate(
            formula, OP_AND, claim,
            derive_predicate(formula, OP_AT_MOST, derive(formula, OP_CARD, one->type, row, NULL), one));
    }
    return for_each_key(formula, law, variable, claim);
}

static const Node *arrow_by_key(Formula *formula, const Node *law) {
    const Node *relation = law->operands[0];
    const Node *arrow = law->operands[1];
    const unsigned kind = arrow->flavour;
    return derive_predicate(
        formula, OP_AND,
        arrow_side(formula, law, relation, arrow->operands[0], kind & KIND_FUNCTIONAL, kind & KIND_TOTAL),
        arrow_side(formula, law, derive_inverse(formula, relation), arrow->operands[1], kind & KIND_INJECTIVE,
                   kind & KIND_SURJECTIVE));
}

const Node *law_by_key(Formula *formula, const Node *node) {
    if (node->op != OP_EQUAL && node->op != OP_SUBSET && node->op != OP_IN)
        return NULL;
    const Node *left = node->operands[0];
    const Node *right = node->operands[1];
    if (!is_matrix(left->type) || !relation_is_direct(left) || !type_size(left->type->first->first))
        return NULL;
    if (node->op == OP_IN)
        return right->op == OP_RELATIONS && !node_has(node, FACT_PARTIAL) ? arrow_by_key(formula, node)
                                                                          : NULL;
    if (!relation_is_direct(right))
        return NULL;
    Variable *variable = key_variable(formula, left);
    const Node *key = derive_variable(formula, variable);
    return for_each_key(
        formula, node, variable,
        derive_predicate(formula, node->op, row_of(formula, left, key), row_of(formula, right, key)));
}
