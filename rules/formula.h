// A formula made ready for one data set: expanded, typed, and with a plan for each binder.
#pragma once

#include "datasets/dataset.h"
#include "datasets/formula/node.h"

// The arena owns it. Nodes that are made for it later, by `derive.h`, count in it too.
typedef struct Formula {
    Arena *arena;
    Node *root;
    uint32_t slots;   // of variables
    uint32_t numbers; // one more than the highest number of a node
} Formula;

// Where a formula gets its names from. `defines` may be NULL.
typedef struct Names {
    const Dataset *dataset;
    GHashTable *defines;
} Names;

// NULL after an error.
Formula *formula_prepare(Arena *arena, Names names, const Node *written, Diagnostics *diagnostics);
// Another root within a formula, which sees the outermost universal variables of the first.
Node *formula_prepare_within(Formula *formula, Names names, const Node *written, Diagnostics *diagnostics);

// The outermost universal variables; none for a formula of another shape.
const Binder *formula_outermost(const Formula *formula);
// Adds the indexes of the columns that a node names.
void node_columns(const Node *node, Word *columns);
