// The data in a B machine: formulas that spell a value out, as opposed to those that compute it from other
// relations. Arithmetic and set operators on literals give literals, as exporters use them to save space.
#pragma once

#include "datasets/dataset.h"
#include "datasets/formula/node.h"

typedef struct Constant {
    const char *name;
    Place place;
    bool subject;
    const Node *value; // the right side of the equation that defines it
    bool inlined;      // a scalar that is part of another constant's literal, and so cannot change alone
} Constant;

typedef struct Literals {
    Dataset *dataset;
    GHashTable *constants; // of Constant
    Diagnostics *diagnostics;
    // If set, the name of any constant that has a literal is one too, and folding sets this if it is the
    // subject's.
    bool *met_subject;
} Literals;

bool literal_is(const Literals *literals, const Node *node);
// The value of a literal, which must unify with the type. False after an error.
bool literal_fold(const Literals *literals, const Node *node, Type *type, Value *value);

// The parts of `literal_fold` for operators.
bool literal_computes(Op op);
bool literal_calculate(const Literals *literals, const Node *node, Value *value); // an integer
bool literal_select(const Literals *literals, const Node *node, Type *set, Value *value);
