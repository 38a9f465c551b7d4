#include "gp/faults.h"

typedef struct Faults {
    const Column *column;
    uint32_t key;
    Damage damage;
    Cell before;
    Draft draft;
    FaultVisit *visit;
    void *data;
} Faults;

// Hands over the draft if the step changed it, and then starts it afresh.
static bool offer(Faults *faults, bool changed) {
    if (!changed)
        return true;
    const Edit edit = {faults->column, faults->key, draft_cell(&faults->draft)};
    const Mutant mutant = {&edit, 1};
    const bool going = (faults->column->kind && !mutant_is_well_formed(&mutant)) ||
                       faults->visit(&mutant, faults->damage, faults->data);
    draft_set(&faults->draft, faults->before);
    return going;
}

// In a set, replacing a value by any that is there already gives one and the same cell.
static bool each_replacement(Faults *faults, uint32_t position) {
    const Cell before = faults->before;
    const uint32_t stand_in = before.items[position ? 0 : before.count - 1];
    for (uint32_t value = 0; value < faults->column->values.count; value++) {
        const bool twin = !faults->draft.ordered && value != stand_in && cell_has(before, value);
        if (!twin && !offer(faults, transform_replace(&faults->draft, position, value)))
            return false;
    }
    return true;
}

static bool each_at(Faults *faults, uint32_t position) {
    const Cell before = faults->before;
    if (faults->damage == DAMAGE_REPLACE)
        return each_replacement(faults, position);
    if (faults->damage == DAMAGE_REMOVE)
        return (position && before.items[position - 1] == before.items[position]) ||
               offer(faults, transform_remove(&faults->draft, position));
    for (uint32_t other = position + 1; other < before.count; other++)
        if (!offer(faults, transform_swap(&faults->draft, position, other)))
            return false;
    return true;
}

uint64_t faults_at_most(const Column *column, uint32_t key, Damage damage) {
    const uint64_t count = column->cells[key].count;
    const uint64_t values = column->values.count;
    switch (damage) {
    case DAMAGE_REPLACE: return count * (values - 1);
    case DAMAGE_ADD: return count && !(column->kind & KIND_FUNCTIONAL) ? values - 1 : 0;
    case DAMAGE_REMOVE: return count;
    case DAMAGE_SWAP: return shape_is_ordered(column->shape) ? count * (count - 1) / 2 : 0;
    case DAMAGE_EXCLUDE: return count > 0;
    case DAMAGE_INSERT: return count ? 0 : values;
    default: return 0;
    }
}

bool faults_each(const Column *column, uint32_t key, Damage damage, uint32_t *room, FaultVisit *visit,
                 void *data) {
    if (!faults_at_most(column, key, damage))
        return true;
    Faults faults = {column, key, damage, column->cells[key], {.ordered = shape_is_ordered(column->shape)},
                     visit,  data};
    faults.draft.items = room;
    draft_set(&faults.draft, faults.before);
    if (damage == DAMAGE_EXCLUDE)
        return offer(&faults, transform_exclude(&faults.draft));
    const bool adding = damage == DAMAGE_ADD || damage == DAMAGE_INSERT;
    for (uint32_t i = 0; i < (adding ? column->values.count : faults.before.count); i++)
        if (!(adding ? offer(&faults, transform_add(&faults.draft, i)) : each_at(&faults, i)))
            return false;
    return true;
}

static bool stop(const Mutant *mutant G_GNUC_UNUSED, Damage damage G_GNUC_UNUSED, void *data G_GNUC_UNUSED) {
    return false;
}

bool faults_exist(const Column *column, Damage damage) {
    g_autofree uint32_t *room = g_new(uint32_t, (size_t)column->longest + 1);
    for (uint32_t key = 0; key < column->keys.count; key++)
        if (!faults_each(column, key, damage, room, stop, NULL))
            return true;
    return false;
}

static bool is_one_step_in_list(Cell before, Cell after) {
    uint32_t start = 0;
    while (start < MIN(before.count, after.count) && before.items[start] == after.items[start])
        start++;
    if (after.count == before.count + 1)
        return start == before.count && !cell_has(before, after.items[start]);
    if (after.count + 1 == before.count)
        return cell_equal((Cell){before.items + start + 1, after.count - start},
                          (Cell){after.items + start, after.count - start});
    uint32_t others = 0;
    uint32_t last = start;
    for (uint32_t i = start + 1; after.count == before.count && i < after.count; i++) {
        others += before.items[i] != after.items[i];
        last = before.items[i] != after.items[i] ? i : last;
    }
    return after.count == before.count &&
           (!others || (others == 1 && before.items[start] == after.items[last] &&
                        before.items[last] == after.items[start]));
}

bool mutant_is_single_fault(const Mutant *mutant) {
    if (mutant->count != 1)
        return false;
    const Cell before = edit_before(mutant->edits);
    const Cell after = mutant->edits->cell;
    if (after.count && shape_is_ordered(mutant->edits->column->shape))
        return is_one_step_in_list(before, after);
    return !after.count || (cell_count_missing(before, after) <= 1 && cell_count_missing(after, before) <= 1);
}
