#include "gp/shrink.h"

#include "gp/faults.h"

#include <string.h>

typedef struct Shrinker {
    Arena *arena;
    Mutant mutant;
    Survives *survives;
    void *data;
} Shrinker;

static uint32_t edit_size(const Edit *edit) {
    const Cell before = edit_before(edit);
    const Cell after = edit->cell;
    uint32_t size = cell_count_missing(before, after) + cell_count_missing(after, before);
    for (uint32_t b = 0, a = 0; shape_is_ordered(edit->column->shape); b++, a++) {
        while (b < before.count && !cell_has(after, before.items[b]))
            b++;
        while (a < after.count && !cell_has(before, after.items[a]))
            a++;
        if (b >= before.count && a >= after.count)
            break;
        size += b >= before.count || a >= after.count || before.items[b] != after.items[a];
    }
    return MAX(size, !cell_equal(before, after));
}

uint32_t mutant_size(const Mutant *mutant) {
    uint32_t size = 0;
    for (uint32_t i = 0; i < mutant->count; i++)
        size += edit_size(&mutant->edits[i]);
    return size;
}

static Edit *copy_edits(const Shrinker *shrinker) {
    return arena_copy(shrinker->arena, shrinker->mutant.edits, shrinker->mutant.count * sizeof(Edit));
}

static Draft draft_of(const Shrinker *shrinker, const Edit *edit) {
    Draft draft = {ARENA_ARRAY(shrinker->arena, uint32_t, edit->cell.count + 1), 0,
                   shape_is_ordered(edit->column->shape)};
    draft_set(&draft, edit->cell);
    return draft;
}

// Takes these edits in place of the mutant's, if they are less and still survive.
static bool attempt(Shrinker *shrinker, Edit *edits) {
    Mutant smaller = {edits, 0};
    for (uint32_t i = 0; i < shrinker->mutant.count; i++)
        if (!cell_equal(edits[i].cell, edit_before(&edits[i])))
            edits[smaller.count++] = edits[i];
    const bool taken = smaller.count && mutant_size(&smaller) < mutant_size(&shrinker->mutant) &&
                       mutant_is_well_formed(&smaller) && shrinker->survives(&smaller, shrinker->data);
    if (taken)
        shrinker->mutant = smaller;
    return taken;
}

// Which edits are undone along with one.
typedef enum Scope { SCOPE_OTHERS, SCOPE_COLUMN, SCOPE_KEY, SCOPE_ITSELF, SCOPE_COUNT } Scope;

static bool undo_cells(Shrinker *shrinker, uint32_t index, Scope scope) {
    const Edit *chosen = &shrinker->mutant.edits[index];
    Edit *edits = copy_edits(shrinker);
    uint32_t undone = 0;
    for (uint32_t i = 0; i < shrinker->mutant.count; i++) {
        const bool within[SCOPE_COUNT] = {i != index, edits[i].column == chosen->column,
                                          edits[i].key == chosen->key, i == index};
        if (within[scope] && i < index && (scope == SCOPE_COLUMN || scope == SCOPE_KEY))
            return false; // tried already, from that edit
        edits[i].cell = within[scope] ? edit_before(&edits[i]) : edits[i].cell;
        undone += within[scope];
    }
    return (scope == SCOPE_ITSELF || undone > 1) && attempt(shrinker, edits);
}

// A value that went comes back after the one that stood before it.
static Cell with_value_as_before(const Shrinker *shrinker, const Edit *edit, uint32_t value) {
    const Cell before = edit_before(edit);
    Draft draft = draft_of(shrinker, edit);
    if (!cell_has(before, value)) {
        transform_remove(&draft, draft_find(&draft, value));
    } else if (transform_add(&draft, value) && draft.ordered) {
        uint32_t position = 0;
        for (uint32_t i = 0; before.items[i] != value; i++)
            position =
                cell_has(edit->cell, before.items[i]) ? draft_find(&draft, before.items[i]) + 1 : position;
        memmove(draft.items + position + 1, draft.items + position,
                (draft.count - 1 - position) * sizeof(uint32_t));
        draft.items[position] = value;
    }
    return draft_cell(&draft);
}

// In one cell, or in all those of its type, which undoes a move as a whole.
static bool undo_value(Shrinker *shrinker, uint32_t index, uint32_t value, bool everywhere) {
    const Column *column = shrinker->mutant.edits[index].column;
    Edit *edits = copy_edits(shrinker);
    uint32_t undone = 0;
    for (uint32_t i = 0; i < shrinker->mutant.count; i++) {
        if ((i != index && !everywhere) || !type_equal(edits[i].column->value_type, column->value_type) ||
            cell_has(edits[i].cell, value) == cell_has(edit_before(&edits[i]), value))
            continue;
        if (i < index)
            return false;
        edits[i].cell = with_value_as_before(shrinker, &edits[i], value);
        undone++;
    }
    return undone > everywhere && attempt(shrinker, edits);
}

static bool undo_values(Shrinker *shrinker, uint32_t index, bool everywhere) {
    const Edit *edit = &shrinker->mutant.edits[index];
    const Cell cells[] = {edit_before(edit), edit->cell};
    for (size_t side = 0; side < 2; side++)
        for (uint32_t i = 0; i < cells[side].count; i++)
            if (!cell_has(cells[!side], cells[side].items[i]) &&
                undo_value(shrinker, index, cells[side].items[i], everywhere))
                return true;
    return false;
}

// Puts one position of a list right, by a swap or else by a replacement.
static bool undo_positions(Shrinker *shrinker, uint32_t index) {
    const Edit *edit = &shrinker->mutant.edits[index];
    const Cell before = edit_before(edit);
    for (uint32_t i = 0; shape_is_ordered(edit->column->shape) && i < MIN(before.count, edit->cell.count);
         i++) {
        Draft draft = draft_of(shrinker, edit);
        Edit *edits = copy_edits(shrinker);
        edits[index].cell = draft_cell(&draft);
        if ((transform_swap(&draft, i, draft_find(&draft, before.items[i])) ||
             transform_replace(&draft, i, before.items[i])) &&
            attempt(shrinker, edits))
            return true;
    }
    return false;
}

// The largest cuts come first, as each costs a verdict.
static bool shrink_once(Shrinker *shrinker) {
    const uint32_t count = shrinker->mutant.count;
    for (Scope scope = 0; scope < SCOPE_COUNT; scope++)
        for (uint32_t i = 0; i < count; i++)
            if (undo_cells(shrinker, i, scope))
                return true;
    for (int everywhere = 1; everywhere >= 0; everywhere--)
        for (uint32_t i = 0; i < count; i++)
            if (undo_values(shrinker, i, everywhere) || (!everywhere && undo_positions(shrinker, i)))
                return true;
    return false;
}

Mutant mutant_shrink(Arena *arena, Mutant mutant, Survives *survives, void *data) {
    Shrinker shrinker = {arena, mutant, survives, data};
    while (!mutant_is_single_fault(&shrinker.mutant) && shrink_once(&shrinker))
        continue;
    return shrinker.mutant;
}
