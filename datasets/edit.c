#include "datasets/edit.h"

#include "base/hash.h"

Cell edit_as_written(Arena *arena, const Edit *edit) {
    if (shape_is_ordered(edit->column->shape))
        return edit->cell;
    const Cell before = edit->column->written[edit->key];
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, edit->cell.count);
    uint32_t count = 0;
    for (uint32_t i = 0, next = 0; count < edit->cell.count; i++) {
        while (next < edit->cell.count && cell_has(before, edit->cell.items[next]))
            next++;
        if (i < before.count && cell_has(edit->cell, before.items[i]))
            items[count++] = before.items[i];
        else if (next < edit->cell.count)
            items[count++] = edit->cell.items[next++];
    }
    return (Cell){items, count};
}

bool mutant_touches(const Mutant *mutant, const Column *column) {
    for (uint32_t i = 0; i < mutant->count; i++)
        if (mutant->edits[i].column == column)
            return true;
    return false;
}

Value mutant_column_value(Arena *arena, const Mutant *mutant, const Column *column) {
    if (!shape_is_keyed(column->shape))
        return column_single(arena, column, mutant_cell(mutant, column, 0));
    ValueList pairs = {0};
    for (uint32_t key = 0; key < column->keys.count; key++)
        column_add_pairs(arena, column, key, mutant_cell(mutant, column, key), &pairs);
    return value_sorted_set(pairs.items, pairs.count);
}

static uint32_t uses_after(const Mutant *mutant, const Column *column, uint32_t value) {
    uint32_t uses = column->uses[value];
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        if (edit->column == column)
            uses = uses + cell_has(edit->cell, value) - cell_has(edit_before(edit), value);
    return uses;
}

static bool has_twin(const Mutant *mutant, const Column *column, uint32_t key, Cell cell) {
    if (!cell.count && !bits_has(column->kept, key))
        return false;
    for (uint32_t other = 0; other < column->keys.count; other++)
        if (other != key && (cell.count || bits_has(column->kept, other)) &&
            cell_equal(cell, mutant_cell(mutant, column, other)))
            return true;
    return false;
}

Kind mutant_broken_kind(const Mutant *mutant, const Column *column, uint32_t key) {
    const Cell cell = mutant_cell(mutant, column, key);
    const unsigned kind = column->kind;
    if ((kind & KIND_FUNCTIONAL) && cell.count > 1)
        return KIND_FUNCTIONAL;
    const bool mapped = cell.count || bits_has(column->kept, key);
    if ((kind & KIND_WITHIN) && !bits_has(column->allowed_keys, key))
        return mapped ? KIND_WITHIN : (Kind)0;
    for (uint32_t i = 0; (kind & KIND_WITHIN) && i < cell.count; i++)
        if (!bits_has(column->allowed_values, cell.items[i]))
            return KIND_WITHIN;
    if ((kind & KIND_TOTAL) && !mapped)
        return KIND_TOTAL;
    if ((kind & KIND_COMPLETE) && mapped &&
        cell.count != (kind & KIND_WITHIN
                           ? bits_count(column->allowed_values, bits_words(column->values.count))
                           : column->values.count))
        return KIND_COMPLETE;
    for (uint32_t i = 0; (kind & KIND_NO_REPEATS) && i < cell.count; i++)
        if (cell_has((Cell){cell.items, i}, cell.items[i]))
            return KIND_NO_REPEATS;
    for (uint32_t i = 0; (kind & KIND_INJECTIVE) && i < cell.count; i++)
        if (uses_after(mutant, column, cell.items[i]) > 1)
            return KIND_INJECTIVE;
    const Cell before = column->cells[key];
    for (uint32_t i = 0; (kind & KIND_SURJECTIVE) && i < before.count; i++)
        if (!uses_after(mutant, column, before.items[i]))
            return KIND_SURJECTIVE;
    return (kind & KIND_DISTINCT) && has_twin(mutant, column, key, cell) ? KIND_DISTINCT : (Kind)0;
}

bool mutant_is_well_formed(const Mutant *mutant) {
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        if (edit->column->kind && mutant_broken_kind(mutant, edit->column, edit->key))
            return false;
    return true;
}

uint64_t mutant_hash(const Mutant *mutant) {
    uint64_t sum = 0;
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        uint64_t hash = hash_mix(hash_mix(1, edit->column->index), edit->key);
        for (uint32_t i = 0; i < edit->cell.count; i++)
            hash = hash_mix(hash, edit->cell.items[i]);
        sum += hash;
    }
    return sum;
}

Mutant mutant_copy(Arena *arena, const Mutant *mutant) {
    Edit *edits = arena_copy(arena, mutant->edits, mutant->count * sizeof *edits);
    for (uint32_t i = 0; i < mutant->count; i++)
        edits[i].cell.items = arena_copy(arena, edits[i].cell.items, edits[i].cell.count * sizeof(uint32_t));
    return (Mutant){edits, mutant->count};
}
