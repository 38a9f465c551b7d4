#include "rules/rewrite.h"

#include "rules/derive.h"
#include "rules/plan.h"

enum { FLAVOUR_NARROWED = 1 };

static void become(Node *node, const Node *other) {
    const Place place = node->place;
    *node = *other;
    node->place = place;
}

// prj1(A, B)(p) needs only the part of A * B that p is, so A and B may be endless.
static bool narrow_projection(Formula *formula, const Node *node) {
    Node *projection = node->operands[0];
    if ((projection->op != OP_FIRST_PROJECTION && projection->op != OP_SECOND_PROJECTION) ||
        projection->flavour)
        return false;
    const Node *pair = derive_singleton(formula, node->operands[1]);
    for (uint32_t i = 0; i < 2; i++)
        projection->operands[i] =
            derive(formula, OP_INTERSECTION, projection->operands[i]->type,
                   derive_side(formula, i ? OP_RAN : OP_DOM, pair), projection->operands[i]);
    projection->flavour = FLAVOUR_NARROWED;
    return true;
}

// Whether each variable of the pattern stands opposite a variable or a value.
static bool matches(const Node *pattern, const Node *member) {
    if (pattern->op != OP_PAIR)
        return member->op == OP_VARIABLE || member->op == OP_VALUE;
    return member->op == OP_PAIR && matches(pattern->operands[0], member->operands[0]) &&
           matches(pattern->operands[1], member->operands[1]);
}

static void substitute(Node *node, const Node *pattern, const Node *member) {
    if (node->op == OP_VARIABLE && pattern->op == OP_VARIABLE && node->variable == pattern->variable)
        become(node, member);
    for (uint32_t i = 0; i < (pattern->count ? pattern->count : node->count); i++)
        if (pattern->count)
            substitute(node, pattern->operands[i], member->operands[i]);
        else
            substitute(node->operands[i], pattern, member);
}

static Node *pair_in(Formula *formula, const Node *key, const Node *value, const Node *relation) {
    return derive_predicate(formula, OP_IN, derive(formula, OP_PAIR, relation->type->first, key, value),
                            relation);
}

// What `member : set` says, without the set; or NULL.
static const Node *unfolded(Formula *formula, const Node *member, const Node *set) {
    if (set->op == OP_COMPREHENSION && plan_can_test(set) && matches(set->operands[1], member)) {
        substitute(set->operands[0], set->operands[1], member);
        return set->operands[0];
    }
    if (member->op != OP_PAIR || member->operands[0]->count)
        return NULL;
    const Node *key = member->operands[0];
    const Node *value = member->operands[1];
    if (set->op == OP_DIRECT && value->op == OP_PAIR)
        return derive_predicate(formula, OP_AND, pair_in(formula, key, value->operands[0], set->operands[0]),
                                pair_in(formula, key, value->operands[1], set->operands[1]));
    if (set->op != OP_FNC || set->operands[0]->op != OP_COLUMN)
        return NULL;
    return derive_predicate(
        formula, OP_AND,
        derive_predicate(formula, OP_IN, key, derive_side(formula, OP_DOM, set->operands[0])),
        derive_predicate(formula, OP_EQUAL, value, derive_row(formula, set->operands[0], key)));
}

bool rewrite_node(Formula *formula, Node *node) {
    if (node->op == OP_APPLY)
        return narrow_projection(formula, node);
    if (node->op != OP_IN || node_is_constant(node->operands[1]) ||
        node_has(node->operands[0], FACT_PARTIAL) || node_has(node->operands[1], FACT_PARTIAL))
        return false;
    const Node *meaning = unfolded(formula, node->operands[0], node->operands[1]);
    if (meaning)
        become(node, meaning);
    return meaning != NULL;
}
