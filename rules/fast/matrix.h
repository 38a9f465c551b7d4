// A fixed relation between two named types, as a list of values for each key, and as rows of bits too
// unless those would be large. The arena owns it.
#pragma once

#include "datasets/column.h"

typedef struct Matrix {
    uint32_t keys;
    uint32_t words; // of a row
    const Cell *cells;
    const Word *rows; // may be NULL
} Matrix;

const Matrix *matrix_of_cells(Arena *arena, const Cell *cells, uint32_t keys,
                              uint32_t values); // keeps the cells
const Matrix *matrix_of_value(Arena *arena, Value relation, uint32_t keys, uint32_t values);
const Matrix *matrix_transposed(Arena *arena, const Matrix *matrix, uint32_t values);

// The row itself, or a copy in the buffer.
static inline const Word *matrix_row(const Matrix *matrix, uint32_t key, Word *buffer) {
    if (matrix->rows && key < matrix->keys)
        return matrix->rows + (size_t)key * matrix->words;
    bits_clear(buffer, matrix->words);
    if (key < matrix->keys)
        bits_add_all(buffer, matrix->cells[key].items, matrix->cells[key].count);
    return buffer;
}
