// Tells the rows of a grid's header from the titles above it and the data below it. Rows are counted here by
// their index in the grid.
#pragma once

#include "datasets/tables/table.h"

typedef struct Outline {
    Arena *arena;
    const Grid *grid;
    uint32_t width;
    uint32_t *ends; // for each column, the row after its last text
    uint32_t first; // of the header
    uint32_t last;
} Outline;

const Outline *outline_find(const TableReader *reader); // NULL after an error

const char *outline_text(const Outline *outline, uint32_t row, uint32_t position); // plain

static inline bool outline_used_below(const Outline *outline, uint32_t row, uint32_t position) {
    return outline->ends[position] > row + 1;
}
