// Relations between two named types, which are asked for rows and images and never built.
#pragma once

#include "rules/fast/lower.h"

typedef const Word *RowRun(const Relation *relation, Frame *frame, uint32_t key);
typedef const Word *ImageRun(const Relation *relation, Frame *frame, const Word *keys);

// The relations that the compiler writes code for. It calls the functions of any other.
typedef enum RelationKind {
    RELATION_OTHER,
    RELATION_MATRIX,
    RELATION_CELLS,
    RELATION_UNION,
    RELATION_INTERSECTION,
    RELATION_SOME_KEYS,
    RELATION_SOME_VALUES,
    RELATION_COMPOSITION,
    RELATION_CLOSURE,
} RelationKind;

struct Relation {
    RowRun *row;
    ImageRun *image;
    const Relation *a;
    const Relation *b;
    const Term *set;  // bits
    const Term *rows; // bits, once the key is in the variable of this slot
    uint32_t slot;
    const Term *pairs; // a plain value
    const Matrix *matrix;
    const Column *column;
    uint32_t key_words;
    uint32_t words;
    uint32_t at; // of its three buffers: a row, an image and a spare
    uint32_t note;
    Word flip; // all ones where the set, or `b`, counts negated
    RelationKind kind;
    bool reflexive;
    bool needs_preparing;
    bool prepares_other; // some part of kind RELATION_OTHER needs preparing
};

const Relation *lower_relation(Lowering *lowering, const Node *node, bool backwards);
// The cells of a column whose values are elements, whatever its shape.
const Relation *lower_cells(Lowering *lowering, const Column *column);
// Whether asking for each row in turn costs about as much as computing the relation once.
bool relation_is_direct(const Node *node);

void relation_prepare_sets(const Relation *relation, Frame *frame);

// Computes the sets in the relation. Comes before the others, whose results last until their next call.
static inline void relation_prepare(const Relation *relation, Frame *frame) {
    if (relation && relation->needs_preparing)
        relation_prepare_sets(relation, frame);
}

static inline const Word *relation_row(const Relation *relation, Frame *frame, uint32_t key) {
    return relation->row(relation, frame, key);
}

static inline const Word *relation_image(const Relation *relation, Frame *frame, const Word *keys) {
    return relation->image(relation, frame, keys);
}
