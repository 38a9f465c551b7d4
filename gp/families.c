#include "gp/families.h"

#include "gp/faults.h"

uint32_t families_count(const Column *column, uint32_t key, Damage damage) {
    if (!faults_at_most(column, key, damage))
        return 0;
    return damage == DAMAGE_REPLACE ? column->cells[key].count : 1;
}

static void keep_well_formed(Arena *arena, const Family *family, Word *values) {
    const Column *column = family->column;
    const uint32_t words = bits_words(column->values.count);
    if (column->kind & KIND_WITHIN)
        for (uint32_t w = 0; w < words; w++)
            values[w] &= bits_has(column->allowed_keys, family->key) ? column->allowed_values[w] : 0;
    for (uint32_t i = 0;
         (column->kind & KIND_NO_REPEATS) && shape_is_ordered(column->shape) && i < family->rest.count; i++)
        bits_drop(values, family->rest.items[i]);
    if (!(column->kind & ~(unsigned)(KIND_FUNCTIONAL | KIND_TOTAL | KIND_NO_REPEATS | KIND_WITHIN)))
        return;
    uint32_t *room = ARENA_ARRAY(arena, uint32_t, family->rest.count + 1);
    BITS_EACH(value, values, words) {
        const Edit edit = family_member(family, value, room);
        if (!mutant_is_well_formed(&(Mutant){&edit, 1}))
            bits_drop(values, value);
    }
}

// In a set, replacing a value by any that is there already gives one and the same cell, so one stands in.
Family family_of(Arena *arena, const Column *column, uint32_t key, Damage damage, uint32_t index) {
    const Cell before = column->cells[key];
    const bool replacing = damage == DAMAGE_REPLACE;
    Draft draft = {ARENA_ARRAY(arena, uint32_t, before.count), .ordered = shape_is_ordered(column->shape)};
    draft_set(&draft, before);
    Word *values = ARENA_ARRAY(arena, Word, bits_words(column->values.count));
    bits_fill(values, column->values.count);
    for (uint32_t i = 0; i < before.count; i++)
        if (!replacing || !draft.ordered || i == index)
            bits_drop(values, before.items[i]);
    if (replacing && !draft.ordered && before.count > 1)
        bits_add(values, before.items[index ? 0 : before.count - 1]);
    if (replacing)
        transform_remove(&draft, index);
    const Family family = {column, key, draft_cell(&draft), replacing ? index : before.count, values};
    keep_well_formed(arena, &family, values);
    return family;
}
