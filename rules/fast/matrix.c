#include "rules/fast/matrix.h"

#include "base/hash.h"
#include "rules/fast/likeness.h"

enum { MOST_DENSE_WORDS = 1 << 16, SHORT_ROW = 4 };

static guint hash_cell(const void *data) {
    const Cell *cell = data;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < cell->count; i++)
        hash = hash_mix(hash, cell->items[i]);
    return (guint)hash;
}

static gboolean equal_cells(const void *a, const void *b) {
    return cell_equal(*(const Cell *)a, *(const Cell *)b);
}

static const uint32_t *link_twins(Arena *arena, const Matrix *matrix) {
    uint32_t *twins = ARENA_ARRAY(arena, uint32_t, matrix->keys);
    g_autoptr(GHashTable) firsts = g_hash_table_new(hash_cell, equal_cells);
    for (uint32_t key = 0; key < matrix->keys; key++) {
        const Cell *first = g_hash_table_lookup(firsts, &matrix->cells[key]);
        twins[key] = first ? twins[first - matrix->cells] : key;
        if (first)
            twins[first - matrix->cells] = key;
        else
            g_hash_table_add(firsts, (void *)&matrix->cells[key]);
    }
    return twins;
}

// Fills in all that follows from the cells.
static const Matrix *finish(Arena *arena, Matrix matrix) {
    g_assert(!matrix.key_domain || matrix.keys == matrix.key_domain->elements->len);
    matrix.words = bits_words(matrix.values);
    const size_t size = (size_t)matrix.keys * matrix.words;
    Word *rows = size && size <= MOST_DENSE_WORDS ? ARENA_ARRAY(arena, Word, size) : NULL;
    Word *empty = ARENA_ARRAY(arena, Word, bits_words(matrix.keys));
    Word *single = ARENA_ARRAY(arena, Word, bits_words(matrix.keys));
    for (uint32_t key = 0; key < matrix.keys; key++) {
        const Cell cell = matrix.cells[key];
        if (rows)
            bits_add_all(rows + (size_t)key * matrix.words, cell.items, cell.count);
        if (!cell.count || cell_only_value(cell) != NO_ELEMENT)
            bits_add(cell.count ? single : empty, key);
    }
    matrix.rows = rows;
    matrix.empty = empty;
    matrix.single = single;
    matrix.twins = link_twins(arena, &matrix);
    return arena_copy(arena, &matrix, sizeof matrix);
}

const Matrix *matrix_of_column(Arena *arena, const Column *column) {
    g_assert(!domain_of(column->value_type) || column->values.count == type_size(column->value_type));
    return finish(arena,
                  (Matrix){column->keys.count, column->values.count,
                           .key_domain = shape_is_keyed(column->shape) ? domain_of(column->key_type) : NULL,
                           domain_of(column->value_type), column->cells});
}

const Matrix *matrix_of_value(Arena *arena, Value relation, const Type *pair) {
    Cell *cells = ARENA_ARRAY(arena, Cell, type_size(pair->first));
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, relation.count);
    for (uint32_t i = 0; i < relation.count; i++) {
        Cell *cell = &cells[value_first(relation.items[i]).number];
        items[i] = (uint32_t)value_second(relation.items[i]).number;
        if (!cell->count++)
            cell->items = &items[i];
    }
    return finish(arena, (Matrix){type_size(pair->first), type_size(pair->second),
                                  .key_domain = pair->first->domain, pair->second->domain, cells});
}

const Matrix *matrix_transposed(Arena *arena, const Matrix *matrix) {
    const uint32_t values = matrix->values;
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
    return finish(
        arena, (Matrix){values, matrix->keys, .key_domain = matrix->value_domain, matrix->key_domain, cells});
}

void matrix_add_rows(const Matrix *matrix, const Word *keys, Word *image) {
    const bool by_words = matrix->rows && matrix->words <= SHORT_ROW;
    for (uint32_t w = 0; matrix->keys && w < bits_words(matrix->keys); w++) {
        for (Word rest = keys[w] & ~matrix->empty[w]; rest; rest &= rest - 1) {
            const size_t key = (size_t)w * WORD_BITS + (size_t)__builtin_ctzll(rest);
            if (by_words)
                bits_unite(image, matrix->rows + key * matrix->words, matrix->words);
            else
                bits_add_all(image, matrix->cells[key].items, matrix->cells[key].count);
        }
    }
}
