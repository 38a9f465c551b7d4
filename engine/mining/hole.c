#include "engine/mining/hole.h"

#include "base/hash.h"

#include <string.h>

struct Kinship {
    GPtrArray **kin;
};

static int kin_order(const void *a, const void *b) {
    const Column *left = *(const Column *const *)a;
    const Column *right = *(const Column *const *)b;
    return left->subject != right->subject ? left->subject - right->subject : strcmp(left->name, right->name);
}

static bool are_kin(const Column *a, const Column *b) {
    return a != b && a->key_type->tag == TYPE_NAMED && a->value_type->tag == TYPE_NAMED &&
           type_equal(a->key_type, b->key_type) && type_equal(a->value_type, b->value_type);
}

const Kinship *kinship_new(const Dataset *dataset) {
    Kinship *kinship = ARENA_NEW(dataset->arena, Kinship);
    kinship->kin = ARENA_ARRAY(dataset->arena, GPtrArray *, dataset->columns->len);
    for (guint i = 0; i < dataset->columns->len; i++) {
        kinship->kin[i] = arena_list(dataset->arena);
        for (guint other = 0; other < dataset->columns->len; other++)
            if (are_kin(dataset_column(dataset, i), dataset_column(dataset, other)))
                g_ptr_array_add(kinship->kin[i], dataset->columns->pdata[other]);
        g_ptr_array_sort(kinship->kin[i], kin_order);
    }
    return kinship;
}

static uint32_t first_gained(const Edit *edit) {
    return cell_first_missing(edit->cell, edit_before(edit));
}

static uint32_t first_lost(const Edit *edit) {
    return cell_first_missing(edit_before(edit), edit->cell);
}

static bool names_key(const Edit *edit, uint32_t value, const Edit *keyed) {
    return value != NO_ELEMENT && shape_is_keyed(keyed->column->shape) &&
           type_equal(edit->column->value_type, keyed->column->key_type) &&
           value_equal(edit->column->values.items[value], keyed->column->keys.items[keyed->key]);
}

static void mark_single(const Kinship *kinship, const Edit *edit, Hole *hole) {
    const Column *column = edit->column;
    const bool removal = hole->damage == DAMAGE_REMOVE;
    const uint32_t value = removal ? first_lost(edit) : first_gained(edit);
    if (value == NO_ELEMENT) {
        hole->mark = hole->damage == DAMAGE_REPLACE ? MARK_PRESENT : MARK_NONE;
        return;
    }
    const GPtrArray *kin = kinship->kin[column->index];
    for (guint i = 0; i < kin->len && !hole->lister; i++)
        if (cell_has(((const Column *)kin->pdata[i])->cells[edit->key], value))
            hole->lister = kin->pdata[i];
    if (hole->lister)
        hole->mark = MARK_LISTED;
    else if (names_key(edit, value, edit))
        hole->mark = MARK_OWN_KEY;
    else if (!column->uses[value])
        hole->mark = MARK_UNUSED;
}

static bool same_row(const Edit *a, const Edit *b) {
    return type_equal(a->column->key_type, b->column->key_type) &&
           value_equal(a->column->keys.items[a->key], b->column->keys.items[b->key]);
}

// Whether each value that one of the cells loses, another gains.
static bool only_moves(const Mutant *mutant) {
    uint64_t balance = 0;
    bool any = false;
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        const Cell cells[] = {edit_before(edit), edit->cell};
        const uint64_t type =
            edit->column->value_type->domain ? hash_text(0, edit->column->value_type->domain->name) : 0;
        for (size_t side = 0; side < 2; side++)
            for (uint32_t i = 0; i < cells[side].count; i++)
                balance += (side ? 1 : UINT64_MAX) *
                           value_hash(type, edit->column->values.items[cells[side].items[i]]);
        any |= first_lost(edit) != NO_ELEMENT;
    }
    return any && !balance;
}

static bool equals_another_row(const Mutant *mutant) {
    for (uint32_t key = 0; key < mutant->edits->column->keys.count; key++) {
        bool equal = true;
        bool filled = false;
        for (const Edit *edit = mutant->edits; equal && edit < mutant->edits + mutant->count; edit++) {
            equal = key < edit->column->keys.count && cell_equal(edit->cell, edit->column->cells[key]);
            filled |= first_gained(edit) != NO_ELEMENT;
        }
        if (equal && filled)
            return true;
    }
    return false;
}

static bool points_at(const Edit *from, const Edit *to) {
    return names_key(from, first_gained(from), to) || names_key(from, first_lost(from), to);
}

static Pattern pattern_of(const Mutant *mutant) {
    const Edit *first = mutant->edits;
    const Edit *second = NULL; // the first in another row
    bool more_rows = false;
    for (const Edit *edit = first; edit < first + mutant->count; edit++) {
        more_rows |= second && !same_row(edit, first) && !same_row(edit, second);
        second = second || same_row(edit, first) ? second : edit;
    }
    if (!second && only_moves(mutant))
        return PATTERN_MOVED;
    if (!second)
        return equals_another_row(mutant) ? PATTERN_COPIED : mutant->count == 1 ? PATTERN_CELL : PATTERN_ROW;
    if (!more_rows && points_at(first, second) && points_at(second, first))
        return PATTERN_MIRRORED;
    return !more_rows && only_moves(mutant) ? PATTERN_TRADED : PATTERN_SCATTERED;
}

static int stroke_order(Stroke a, Stroke b) {
    return a.column != b.column ? strcmp(a.column->name, b.column->name) : (int)a.change - (int)b.change;
}

static void add_stroke(Hole *hole, Stroke stroke) {
    uint32_t at = 0;
    while (at < hole->count && stroke_order(hole->strokes[at], stroke) < 0)
        at++;
    if (at == MOST_STROKES || (at < hole->count && !stroke_order(hole->strokes[at], stroke)))
        return;
    hole->count = MIN(hole->count + 1, MOST_STROKES);
    memmove(&hole->strokes[at + 1], &hole->strokes[at], (hole->count - 1 - at) * sizeof stroke);
    hole->strokes[at] = stroke;
}

Hole hole_of(const Kinship *kinship, const Mutant *mutant, Damage damage) {
    Hole hole = {.pattern = damage == DAMAGE_MIXED ? pattern_of(mutant) : PATTERN_SINGLE, .damage = damage};
    // In these, which columns take part says all; how each happens to change is chance.
    const bool by_columns =
        hole.pattern == PATTERN_SINGLE || hole.pattern == PATTERN_TRADED || hole.pattern == PATTERN_COPIED;
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        add_stroke(&hole, (Stroke){edit->column,
                                   by_columns ? 0U
                                              : (first_lost(edit) != NO_ELEMENT ? CHANGE_LOSES : 0U) |
                                                    (first_gained(edit) != NO_ELEMENT ? CHANGE_GAINS : 0U)});
    if (hole.pattern == PATTERN_SINGLE)
        mark_single(kinship, mutant->edits, &hole);
    return hole;
}

uint64_t hole_hash(const Hole *hole) {
    uint64_t hash = hash_mix(hash_mix(hole->pattern, hole->damage), hole->mark);
    hash = hash_mix(hash, hole->lister ? hole->lister->index + 1 : 0);
    for (uint32_t i = 0; i < hole->count; i++)
        hash = hash_mix(hash_mix(hash, hole->strokes[i].column->index), hole->strokes[i].change);
    return hash;
}
