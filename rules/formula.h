// A formula made ready for one data set: expanded, typed, and with a plan for each binder.
#pragma once

#include "datasets/dataset.h"
#include "datasets/formula/node.h"

// The arena owns it. Nodes that are made for it later, by `derive.h`, count in it too.
typedef struct Formula {
    Arena *arena;
    Node *root;
    uint32_t slots;    // of variables
    uint32_t numbers;  // one more than the highest number of a node
    Variable *instant; // the first outermost variable, if the formula depends on the current instant
    bool doubtful;     // it may look beyond the ends of a history, so that its two readings may differ
} Formula;

// How to read whatever lies outside a history.
typedef enum Stance {
    STANCE_KIND,   // in the formula's favour: it is false only if it is so whatever lies there
    STANCE_STRICT, // against it
} Stance;

// Where a formula gets its names from. `defines` may be NULL.
typedef struct Names {
    const Dataset *dataset;
    GHashTable *defines;
} Names;

// NULL after an error. The first takes the kind reading.
Formula *formula_prepare(Arena *arena, Names names, const Node *written, Diagnostics *diagnostics);
Formula *formula_prepare_as(Arena *arena, Names names, const Node *written, Stance stance,
                            Diagnostics *diagnostics);
// Another root within a formula, which sees the outermost universal variables of the first.
Node *formula_prepare_within(Formula *formula, Names names, const Node *written, Diagnostics *diagnostics);

// The outermost universal variables; none for a formula of another shape.
const Binder *formula_outermost(const Formula *formula);
// Adds the indexes of the columns that a node names.
void node_columns(const Node *node, Word *columns);
