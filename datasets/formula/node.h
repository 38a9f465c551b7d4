// The tree of a formula. The parser makes it with names unresolved; expansion copies it with definitions
// inlined and variables bound; the rules then add types, facts and plans to that copy. Arenas own it.
#pragma once

#include "datasets/column.h"
#include "datasets/formula/operators.h"

typedef struct Node Node;
typedef struct Plan Plan;
typedef struct Term Term;

typedef struct Variable {
    const char *name;
    Place place;
    Type *type;
    uint32_t slot; // in an evaluator's frame; distinct within one formula
} Variable;

typedef struct Binder {
    Variable **variables;
    uint32_t count;
    const Plan *plan; // NULL if the variables cannot be enumerated
} Binder;

typedef enum Fact {
    FACT_BRACKETED = 1 << 0, // written in parentheses
    FACT_MUTABLE = 1 << 1,   // reads a subject column
    FACT_OPEN = 1 << 2,      // has a free variable
    FACT_PARTIAL = 1 << 3,   // may be ill-defined on some mutant
    FACT_LAZY = 1 << 4,      // a set whose members can be tested without listing them
    FACT_ENDLESS = 1 << 5,   // a lazy set whose members cannot be listed
} Fact;

struct Node {
    Op op;
    uint16_t flavour;
    uint16_t facts;
    uint32_t count;
    uint32_t number; // distinct within one formula, or 0 if it has none
    Node **operands;
    Place place;
    Type *type;
    union {
        const char *name;   // OP_NAME, OP_NUMBER and OP_STRING, as written
        const Value *value; // OP_VALUE
        Variable *variable; // OP_VARIABLE
        const Column *column;
        Binder *binder;   // binders and OP_LET
        const Term *term; // OP_HOLE: a part that the fast evaluator computes for the reference one
    };
};

// `name == body`, or `name(parameters) == body`.
typedef struct Definition {
    const char *name;
    Place place;
    Binder parameters;
    const Node *body;
    const char *text; // of a define in a rule file, tidied
    bool textual;     // as B's DEFINITIONS are: its body sees the variables around each use
} Definition;

Node *node_new(Arena *arena, Op op, Place place, uint32_t count);
Node *node_unary(Arena *arena, Op op, Place place, Node *operand);
Node *node_binary(Arena *arena, Op op, Node *left, Node *right);
Node *node_clone(Arena *arena, const Node *node); // shares the operands, but not the array of them

static inline bool node_binds(const Node *node) {
    return node->op == OP_LET || (node->op >= OP_FORALL && node->op <= OP_INTERSECTION_OF);
}

static inline bool node_has(const Node *node, Fact fact) {
    return (node->facts & fact) != 0;
}

static inline bool node_separates_arguments(const Node *node) {
    return node->op == OP_PAIR && node->flavour == FLAVOUR_COMMA && !node_has(node, FACT_BRACKETED);
}

// The binders around a part of a formula as it was parsed, innermost first.
typedef struct NameScope {
    const struct NameScope *outer;
    const Binder *binder;
} NameScope;

bool scope_binds(const NameScope *scope, const char *name);
bool node_uses(const Node *node, const Variable *variable);
// Adds to a set of strings the names that `listed` is applied to, in a formula as it was parsed.
void node_listed_names(const Node *node, GHashTable *names);
// Adds the operands of a chain of one operator, such as the conjuncts of a conjunction, from left to right.
void node_flatten(const Node *node, Op op, GPtrArray *parts);
// The formula as it was written, on one line, shortened if it is long.
const char *node_text(Arena *arena, const Node *node);
