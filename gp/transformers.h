// The six transformers: what one step does to a cell. Single faults and mutators are both made of these.
#pragma once

#include "datasets/damage.h"
#include "datasets/edit.h"

// A cell that is being changed. The caller owns the items, and leaves room for whatever is added.
typedef struct Draft {
    uint32_t *items;
    uint32_t count;
    uint32_t ordered; // 0 or 1
} Draft;

static inline Cell draft_cell(const Draft *draft) {
    return (Cell){draft->items, draft->count};
}

static inline void draft_set(Draft *draft, Cell cell) {
    for (uint32_t i = 0; i < cell.count; i++)
        draft->items[i] = cell.items[i];
    draft->count = cell.count;
}

// The first position of a value, or the count if it has none.
uint32_t draft_find(const Draft *draft, uint32_t value);

// Each returns whether it changed the cell. A position may be past the end, which changes nothing.
bool transform_replace(Draft *draft, uint32_t position, uint32_t value);
bool transform_add(Draft *draft, uint32_t value); // on an empty cell, this is `insert`
bool transform_remove(Draft *draft, uint32_t position);
bool transform_swap(Draft *draft, uint32_t first, uint32_t second);
bool transform_exclude(Draft *draft);
