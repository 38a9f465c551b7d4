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

// Whether a value that the cell has makes a member. In a set, replacing a value by any that is there already
// gives one and the same cell, so one stands in for all.
static bool is_reusable(Pick pick, uint32_t value) {
    const Cell before = pick.column->cells[pick.key];
    return pick.damage == DAMAGE_REPLACE && value != before.items[pick.index] &&
           (shape_is_ordered(pick.column->shape) || value == before.items[pick.index ? 0 : before.count - 1]);
}

static Family without_values(Pick pick, uint32_t *room) {
    const Cell before = pick.column->cells[pick.key];
    Draft draft = {.ordered = shape_is_ordered(pick.column->shape)};
    draft.items = room;
    draft_set(&draft, before);
    const bool replacing = pick.damage == DAMAGE_REPLACE && transform_remove(&draft, pick.index);
    return (Family){pick.column, pick.key, draft_cell(&draft), replacing ? pick.index : before.count, NULL};
}

Family family_of(Arena *arena, Pick pick) {
    const Cell before = pick.column->cells[pick.key];
    Family family = without_values(pick, ARENA_ARRAY(arena, uint32_t, before.count));
    Word *values = ARENA_ARRAY(arena, Word, bits_words(pick.column->values.count));
    bits_fill(values, pick.column->values.count);
    for (uint32_t i = 0; i < before.count; i++)
        if (!is_reusable(pick, before.items[i]))
            bits_drop(values, before.items[i]);
    keep_well_formed(arena, &family, values);
    family.values = values;
    return family;
}

bool family_pick(Pick pick, uint32_t value, uint32_t *room, Edit *edit) {
    const Family family = without_values(pick, room);
    *edit = family_member(&family, value, room + pick.column->longest + 1);
    return (!cell_has(edit_before(edit), value) || is_reusable(pick, value)) &&
           mutant_is_well_formed(&(Mutant){edit, 1});
}
