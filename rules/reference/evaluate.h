// The reference evaluator. It walks a typed formula over plain values, and keeps nothing from one mutant to
// the next. A predicate's value is the number 0 or 1.
#pragma once

#include "datasets/edit.h"
#include "rules/plan.h"

typedef enum Trouble {
    TROUBLE_NONE,
    TROUBLE_UNDEFINED, // the formula is ill-defined here, which is a violation
    TROUBLE_LIMIT,     // it has a value, which is too large to compute; that fails the run
} Trouble;

typedef struct Fault {
    Trouble trouble;
    const Node *node;
    const char *reason; // static, and reads after the quoted node
} Fault;

typedef struct Evaluation {
    Arena *arena; // for values; released after each binding of a quantifier
    const Mutant *mutant;
    Value *variables;
    Fault fault; // the first; once it is set, results mean nothing
    // Closed parts under a binder are computed once. NULL turns that off.
    Arena *memo_arena;
    const Value **memos;
    Value (*hole)(struct Evaluation *evaluation, const Term *term); // for OP_HOLE
} Evaluation;

enum { LARGEST_SET = 1 << 22 };

// Both arenas must outlive it, and differ.
Evaluation evaluation_new(Arena *arena, Arena *memo_arena, const Formula *formula, const Mutant *mutant);

Value evaluate(Evaluation *evaluation, const Node *node);
bool evaluate_truth(Evaluation *evaluation, const Node *predicate); // false after a fault
// Sets the fault, and returns a harmless value.
Value evaluation_fail(Evaluation *evaluation, Trouble trouble, const Node *node, const char *reason);

// Called with each binding that passes a plan. Returning false ends the search.
typedef bool Visit(Evaluation *evaluation, void *data);
// Returns false if the search ended early, by a fault or by the visitor.
bool evaluate_bindings(Evaluation *evaluation, const Plan *plan, Visit *visit, void *data);

// What a binder makes of the values that its expression took, in the order of the bindings.
Value evaluate_gathered(Evaluation *evaluation, const Node *binder, const ValueList *values);
// Gives the variables in a pattern of pairs their parts of the value.
void evaluate_match(Evaluation *evaluation, const Node *pattern, Value value);

static inline bool failed(const Evaluation *evaluation) {
    return evaluation->fault.trouble != TROUBLE_NONE;
}
