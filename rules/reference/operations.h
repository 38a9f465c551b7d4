// What each operator makes of operands that are plain values. Each may set the evaluation's fault.
#pragma once

#include "rules/reference/evaluate.h"

Value operation_apply(Evaluation *evaluation, const Node *node, const Value *operands);

// The parts of `operation_apply`. Where there is an `op`, the node only gives a fault its place.
int64_t operation_on_numbers(Evaluation *evaluation, const Node *node, Op op, int64_t left, int64_t right);
Value operation_on_sets(Arena *arena, Op op, Value left, Value right); // union, intersection or difference
Value operation_on_family(Evaluation *evaluation, const Node *node, bool unite, Value sets);
Value operation_on_relations(Evaluation *evaluation, const Node *node, const Value *operands);
Value operation_on_sequences(Evaluation *evaluation, const Node *node, const Value *operands);

Value relation_side(Arena *arena, Value relation, uint32_t side); // 0 for its domain, 1 for its range
Value operation_too_large(Evaluation *evaluation, const Node *node);

#define REASON_NO_VALUE "has no value: the argument is outside the domain"
#define REASON_MANY_VALUES "has more than one value"
