// A fixed relation, as a list of values for each key, and as rows of bits too unless those would be large.
// The arena owns it.
#pragma once

#include "datasets/column.h"

typedef struct Matrix {
    uint32_t keys;
    uint32_t values;
    uint32_t words;           // of a row
    const Domain *key_domain; // this and the next are NULL for a type that is not named
    const Domain *value_domain;
    const Cell *cells;
    const Word *rows;      // may be NULL
    const Word *empty;     // the keys without a value
    const Word *single;    // with just one
    const uint32_t *twins; // links the keys of equal cells into rings
} Matrix;

const Matrix *matrix_of_column(Arena *arena, const Column *column);
const Matrix *matrix_of_value(Arena *arena, Value relation, const Type *pair); // of two named types
const Matrix *matrix_transposed(Arena *arena, const Matrix *matrix);

// NO_ELEMENT unless there is just one. A list may repeat it.
static inline uint32_t cell_only_value(Cell cell) {
    for (uint32_t i = 1; i < cell.count; i++)
        if (cell.items[i] != cell.items[0])
            return NO_ELEMENT;
    return cell.count ? cell.items[0] : NO_ELEMENT;
}

// The row itself, or a copy in the buffer.
static inline const Word *matrix_row(const Matrix *matrix, uint32_t key, Word *buffer) {
    if (matrix->rows && key < matrix->keys)
        return matrix->rows + (size_t)key * matrix->words;
    bits_clear(buffer, matrix->words);
    if (key < matrix->keys)
        bits_add_all(buffer, matrix->cells[key].items, matrix->cells[key].count);
    return buffer;
}

// Adds the rows of these keys.
void matrix_add_rows(const Matrix *matrix, const Word *keys, Word *image);
