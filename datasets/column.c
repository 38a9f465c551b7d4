#include "datasets/column.h"

#include <string.h>

const char *kind_name(Kind kind) {
    switch (kind) {
    case KIND_FUNCTIONAL: return "functional";
    case KIND_TOTAL: return "total";
    case KIND_INJECTIVE: return "injective";
    case KIND_SURJECTIVE: return "surjective";
    case KIND_NO_REPEATS: return "no-repeats";
    case KIND_WITHIN: return "within-sets";
    case KIND_COMPLETE: return "permutations";
    case KIND_DISTINCT: break;
    }
    return "distinct-cells";
}

bool cell_equal(Cell a, Cell b) {
    return a.count == b.count && (!a.count || !memcmp(a.items, b.items, a.count * sizeof *a.items));
}

uint32_t cell_first_missing(Cell cell, Cell other) {
    for (uint32_t i = 0; i < cell.count; i++)
        if (!cell_has(other, cell.items[i]))
            return cell.items[i];
    return NO_ELEMENT;
}

uint32_t cell_count_missing(Cell cell, Cell other) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < cell.count; i++)
        count += !cell_has(other, cell.items[i]);
    return count;
}

const char *column_key_text(Arena *arena, const Column *column, uint32_t key) {
    return shape_is_keyed(column->shape) ? value_text(arena, column->key_type, column->keys.items[key], 0)
                                         : "";
}

const char *column_value_text(Arena *arena, const Column *column, uint32_t value) {
    const Value item = column->values.items[value];
    const char *spelled = column->spellings ? g_hash_table_lookup(column->spellings, &item.number) : NULL;
    return spelled ? spelled : value_text(arena, column->value_type, item, 0);
}

static Value *cell_values(Arena *arena, const Column *column, Cell cell) {
    Value *values = value_array(arena, cell.count);
    for (uint32_t i = 0; i < cell.count; i++)
        values[i] = column->values.items[cell.items[i]];
    return values;
}

Value column_listed(Arena *arena, const Column *column, Cell cell) {
    return value_sequence(arena, cell_values(arena, column, cell), cell.count);
}

Value column_single(Arena *arena, const Column *column, Cell cell) {
    if (column->shape == SHAPE_SCALAR)
        return column->values.items[cell.items[0]];
    if (column->shape == SHAPE_SEQUENCE || column->shape == SHAPE_SEQUENCES)
        return column_listed(arena, column, cell);
    return value_set(cell_values(arena, column, cell), cell.count);
}

void column_add_pairs(Arena *arena, const Column *column, uint32_t key, Cell cell, ValueList *pairs) {
    if (!cell.count && !bits_has(column->kept, key))
        return;
    const Value content = column_single(arena, column, cell);
    const bool nested = shape_is_nested(column->shape);
    for (uint32_t i = 0; i < (nested ? 1 : content.count); i++)
        value_list_add(arena, pairs,
                       value_pair(arena, column->keys.items[key], nested ? content : content.items[i]));
}
