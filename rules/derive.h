// Facts about typed nodes, and new typed nodes made from old ones, for planning and rewriting. A new node
// takes its place from its first operand, and shares its operands.
#pragma once

#include "rules/formula.h"

// Sets the node's facts from its operands. A binder is left open if any of them is.
void derive_facts(Node *node);
bool node_is_total_function(const Node *node); // under every mutant
// Whether the node only asks what is in this operand, and never lists it.
bool node_only_tests(const Node *node, uint32_t operand);

Node *derive(Formula *formula, Op op, Type *type, const Node *first,
             const Node *second); // `second` may be NULL
Node *derive_predicate(Formula *formula, Op op, const Node *first, const Node *second);
Node *derive_variable(Formula *formula, Variable *variable);
Node *derive_number(Formula *formula, int64_t number, Place place);
Node *derive_members(Formula *formula, Type *type, Place place); // of a finite type
Node *derive_singleton(Formula *formula, const Node *member);
Node *derive_empty(Formula *formula, const Node *set); // of the same type
Node *derive_inverse(Formula *formula, const Node *relation);
Node *derive_side(Formula *formula, Op dom_or_ran, const Node *relation);
Node *derive_row(Formula *formula, const Node *relation, const Node *key); // relation[{key}]

// {variables·predicate | member}, planned if it can be. It keeps the array, and counts as open.
Node *derive_comprehension(Formula *formula, Variable **variables, uint32_t count, const Node *predicate,
                           const Node *member);

static inline bool node_is_constant(const Node *node) {
    return !node_has(node, FACT_MUTABLE | FACT_OPEN);
}
