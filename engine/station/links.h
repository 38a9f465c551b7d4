// Relations of a station that is being made, as one short ordered row for each key, and B's operators on
// them. This shares nothing with the evaluators of rules, so each is a check on the other.
#pragma once

#include "base/arena.h"
#include "datasets/formula/operators.h"

// A type. Its elements are numbered as they are first named; integers stand for themselves.
typedef struct Sort {
    const char *name;
    GPtrArray *elements; // NULL for the integers
    GHashTable *numbers;
    bool open;
} Sort;

typedef struct Link {
    uint32_t key;
    int32_t value;
} Link;

// A set is the identity on its members. No row has a value twice.
typedef struct Links {
    const Sort *keys;
    const Sort *values;
    const uint32_t *starts; // of each row, and the end of the last
    int32_t *items;
} Links;

typedef struct Run {
    const int32_t *items;
    uint32_t count;
} Run;

static inline Run links_row(const Links *links, uint32_t key) {
    return (Run){links->items + links->starts[key], links->starts[key + 1] - links->starts[key]};
}

// The arena owns each result.
Links links_from_pairs(Arena *arena, const Sort *keys, const Sort *values, const GArray *pairs);
Links links_constant(Arena *arena, const Sort *keys, const Sort *values, int32_t value);
Links links_identity(Arena *arena, const Sort *sort);
Links links_inverse(Arena *arena, const Links *links);
Links links_copy(Arena *arena, const Links *links);
// Makes each row from that of `left`, in its order. OP_SUM adds up `right` over the row. Unary operators
// ignore `right`.
Links links_apply(Arena *arena, Op op, const Links *left, const Links *right, const Sort *values);
void links_sort_rows(const Links *links);
