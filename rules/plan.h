// How a binder's variables get their values. A plan is a list of steps that both evaluators follow: each
// either takes one variable through a set, or tests a conjunct.
//
// Conjuncts guard from left to right. A later one supplies values early only where that cannot hide or cause
// an ill-defined part, or where the variable's type is infinite and there is no other way.
#pragma once

#include "rules/formula.h"

typedef struct Step {
    Variable *variable; // NULL for a test
    const Node *node;   // the set, or the predicate
} Step;

struct Plan {
    const Step *steps;
    uint32_t count;
    const Node *claim; // of OP_FORALL: what follows its guards
};

// The operands must have their facts. NULL if some variable's values cannot be listed.
const Plan *plan_binder(Formula *formula, const Node *binder);
// Whether a member of this comprehension or lambda tells the values of all its variables.
bool plan_can_test(const Node *binder);
