// A mutant is an overlay of changed cells on a data set that is never copied and never written.
#pragma once

#include "datasets/column.h"

typedef struct Edit {
    const Column *column;
    uint32_t key;
    Cell cell;
} Edit;

// Borrows its edits, of which no two change one cell. All zero is the unmutated data.
typedef struct Mutant {
    const Edit *edits;
    uint32_t count;
} Mutant;

static inline Cell edit_before(const Edit *edit) {
    return edit->column->cells[edit->key];
}

static inline Cell mutant_cell(const Mutant *mutant, const Column *column, uint32_t key) {
    for (uint32_t i = 0; i < mutant->count; i++)
        if (mutant->edits[i].column == column && mutant->edits[i].key == key)
            return mutant->edits[i].cell;
    return column->cells[key];
}

// The new cell as someone would write it into the file: what stays keeps its place, and what comes takes the
// place of what goes.
Cell edit_as_written(Arena *arena, const Edit *edit);

bool mutant_touches(const Mutant *mutant, const Column *column);
Value mutant_column_value(Arena *arena, const Mutant *mutant, const Column *column);

// A part of the column's declared kind that this cell breaks under the mutant, or 0.
Kind mutant_broken_kind(const Mutant *mutant, const Column *column, uint32_t key);
bool mutant_is_well_formed(const Mutant *mutant);

uint64_t mutant_hash(const Mutant *mutant); // whatever the order of the edits
Mutant mutant_copy(Arena *arena, const Mutant *mutant);
