// Sets that are too large to list, or endless, such as NAT or `Route --> Signal`. A space is such a set with
// its operands evaluated, which answers what is in it. It is listed only where a formula needs its members.
#pragma once

#include "rules/reference/evaluate.h"

typedef struct Space {
    const Node *node;
    Value listed; // if the node is not lazy; for a range, the pair of its ends
    const struct Space *first;
    const struct Space *second;
} Space;

// Whether the node is a lazy set, or asks about one.
bool space_applies(const Node *node);
Value space_evaluate(Evaluation *evaluation, const Node *node);

bool space_has(Evaluation *evaluation, const Space *space, Value member);
Value space_list(Evaluation *evaluation, const Space *space);
uint64_t space_size(Evaluation *evaluation, const Space *space); // UINT64_MAX if it is that or more
// The members of `set` whose part (0, 1, or -1 for all of it) is in the space, or with `kept` false is not.
Value space_filter(Evaluation *evaluation, Value set, int part, const Space *space, bool kept);
