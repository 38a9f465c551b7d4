// What the typing conjuncts of a B machine, such as `c : Route +-> iseq(Track)`, declare about a constant.
#pragma once

#include "datasets/builder.h"
#include "datasets/formats/literal.h"

// A set on the right of a typing conjunct. Its parts are the sets that it is made from.
typedef struct Declared {
    Op op; // OP_RELATIONS, OP_SUBSETS, OP_SEQUENCES, OP_PRODUCT, OP_NAME for a plain type, else OP_HOLE
    unsigned flavour;
    Extent extent; // of a member
    const struct Declared *first;
    const struct Declared *second;
} Declared;

// NULL unless the conjunct is `name : …` or `name <: …`.
const char *declared_name(const Node *conjunct);
// The set that such a conjunct puts its constant in; NULL after an error.
const Declared *declared_set(const Literals *literals, const Node *conjunct);

// Whether the set says that its members, or with `nested` their values, are sequences.
bool declared_ordered(const Declared *declared, bool nested);
// Adds the kind and the bounds to a draft that has its shape. Returns whether they say all that the set does;
// if not, the conjunct has to be checked as a rule.
bool declared_apply(const Declared *declared, ColumnDraft *draft);
