#include "gp/mutation.h"

#include "gp/language.h"

enum { SPARE_CELLS = 64 };

Mutation *mutation_new(Arena *arena, const Ground *ground) {
    const uint32_t capacity = 4 * ground->widest_row + SPARE_CELLS;
    Mutation *mutation = ARENA_NEW(arena, Mutation);
    *mutation = (Mutation){.marks = ARENA_ARRAY(arena, uint32_t, ground->largest_pool),
                           .scratch = ARENA_ARRAY(arena, uint32_t, STEP_LIMIT + 1),
                           .below = random_below,
                           .reach = mutation_reach,
                           .opened = ARENA_ARRAY(arena, Opened, capacity + 1),
                           .capacity = capacity,
                           .edits = ARENA_ARRAY(arena, Edit, capacity)};
    // No symbol adds more than one value to a cell, or makes one longer than another that exists.
    for (uint32_t i = 0; i <= capacity; i++)
        mutation->opened[i].draft.items =
            arena_take(arena, (ground->longest_cell + LONGEST_PROGRAM) * sizeof(uint32_t));
    return mutation;
}

void mutation_begin(Mutation *mutation, const Site *site, Random *random) {
    mutation->site = site;
    mutation->random = random;
    mutation->key = NO_ELEMENT;
    mutation->draft = NULL;
    mutation->it_pool = mutation->kinds = mutation->changes = mutation->steps = mutation->count = 0;
}

Draft *mutation_open(Mutation *mutation, const Site *site, uint32_t key) {
    for (uint32_t i = 0; i < mutation->count; i++)
        if (mutation->opened[i].site == site && mutation->opened[i].key == key)
            return &mutation->opened[i].draft;
    Opened *opened = &mutation->opened[mutation->count];
    if (mutation->count < mutation->capacity)
        mutation->count++;
    else
        mutation->steps = STEP_LIMIT + 1;
    opened->site = site;
    opened->key = key;
    opened->draft.ordered = shape_is_ordered(site->column->shape);
    draft_set(&opened->draft, site->column->cells[key]);
    return &opened->draft;
}

static bool comes_after(const Edit *a, const Edit *b) {
    return a->column == b->column ? a->key > b->key : a->column->index > b->column->index;
}

Yield mutation_end(Mutation *mutation, Mutant *mutant) {
    Edit *edits = mutation->edits;
    *mutant = (Mutant){edits, 0};
    if (mutation->steps > STEP_LIMIT)
        return YIELD_OVERRUN;
    for (const Opened *opened = mutation->opened; opened < mutation->opened + mutation->count; opened++) {
        const Edit edit = {opened->site->column, opened->key, draft_cell(&opened->draft)};
        if (cell_equal(edit.cell, edit_before(&edit)))
            continue;
        uint32_t at = mutant->count++;
        for (; at && comes_after(&edits[at - 1], &edit); at--)
            edits[at] = edits[at - 1];
        edits[at] = edit;
    }
    if (!mutant->count)
        return YIELD_NOTHING;
    return mutant_is_well_formed(mutant) ? YIELD_MUTANT : YIELD_ILL_FORMED;
}

Damage mutation_damage(const Mutation *mutation) {
    const uint32_t kinds = mutation->kinds;
    return kinds & (kinds - 1) ? DAMAGE_MIXED : (Damage)__builtin_ctz(kinds);
}
