// Relations between two named types, which are asked for rows and images and never built.
#pragma once

#include "rules/fast/lower.h"

const Relation *lower_relation(Lowering *lowering, const Node *node, bool backwards);
// The cells of a column whose values are elements, whatever its shape.
const Relation *lower_cells(Lowering *lowering, const Column *column);
// Whether asking for each row in turn costs about as much as computing the relation once.
bool relation_is_direct(const Node *node);

// Computes the sets in the relation. Comes before the others, whose results last until their next call.
void relation_prepare(const Relation *relation, Frame *frame);
const Word *relation_row(const Relation *relation, Frame *frame, uint32_t key);
const Word *relation_image(const Relation *relation, Frame *frame, const Word *keys);
