#include "rules/fast/matrix.h"

enum { MOST_DENSE_WORDS = 1 << 18 };

const Matrix *matrix_of_cells(Arena *arena, const Cell *cells, uint32_t keys, uint32_t values) {
    const uint32_t words = bits_words(values);
    Word *rows =
        (size_t)keys * words <= MOST_DENSE_WORDS ? ARENA_ARRAY(arena, Word, (size_t)keys * words) : NULL;
    for (uint32_t key = 0; rows && key < keys; key++)
        bits_add_all(rows + (size_t)key * words, cells[key].items, cells[key].count);
    return arena_copy(arena, &(Matrix){keys, words, cells, rows}, sizeof(Matrix));
}

const Matrix *matrix_of_value(Arena *arena, Value relation, uint32_t keys, uint32_t values) {
    Cell *cells = ARENA_ARRAY(arena, Cell, keys);
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, relation.count);
    for (uint32_t i = 0; i < relation.count; i++) {
        Cell *cell = &cells[value_first(relation.items[i]).number];
        items[i] = (uint32_t)value_second(relation.items[i]).number;
        if (!cell->count++)
            cell->items = &items[i];
    }
    return matrix_of_cells(arena, cells, keys, values);
}

const Matrix *matrix_transposed(Arena *arena, const Matrix *matrix, uint32_t values) {
    g_autofree uint32_t *starts = g_new0(uint32_t, (size_t)values + 1);
    for (uint32_t key = 0; key < matrix->keys; key++)
        for (uint32_t i = 0; i < matrix->cells[key].count; i++)
            starts[matrix->cells[key].items[i] + 1]++;
    for (uint32_t value = 0; value < values; value++)
        starts[value + 1] += starts[value];
    Cell *cells = ARENA_ARRAY(arena, Cell, values);
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, starts[values]);
    for (uint32_t key = 0; key < matrix->keys; key++) {
        for (uint32_t i = 0; i < matrix->cells[key].count; i++) {
            const uint32_t value = matrix->cells[key].items[i];
            cells[value].items = items + starts[value];
            items[starts[value] + cells[value].count++] = key;
        }
    }
    return matrix_of_cells(arena, cells, values, matrix->keys);
}
