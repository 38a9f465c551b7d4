// Steps that involve a second cell: the slips of a wrong column, a wrong row, or a change made on both sides.
#include "gp/mutation.h"

static const Site *draw_site(const Mutation *mutation, const GPtrArray *sites) {
    return sites->len ? sites->pdata[random_below(mutation->random, sites->len)] : NULL;
}

// A list that lands in a set is sorted, and loses its repeats.
static void settle(Draft *draft) {
    const uint32_t count = draft->count;
    if (draft->ordered)
        return;
    draft->count = 0;
    for (uint32_t i = 0; i < count; i++)
        transform_add(draft, draft->items[i]);
}

static bool exchange(Draft *a, Draft *b) {
    const Draft first = *a;
    *a = (Draft){b->items, b->count, first.ordered};
    *b = (Draft){first.items, first.count, b->ordered};
    if (a->ordered != b->ordered) {
        settle(a);
        settle(b);
    }
    return !cell_equal(draft_cell(a), draft_cell(b));
}

static bool take_from(Mutation *mutation, const Site *site, uint32_t key, bool in_exchange) {
    Draft *own = mutation_open(mutation, site, mutation->key);
    Draft *other = mutation_open(mutation, site, key);
    if (cell_equal(draft_cell(own), draft_cell(other)))
        return false;
    if (in_exchange)
        exchange(own, other);
    else
        draft_set(own, draft_cell(other));
    return true;
}

static bool take_row_from(Mutation *mutation, uint32_t key, bool in_exchange) {
    bool changed = false;
    for (guint i = 0; i < mutation->site->row->len; i++)
        changed |= take_from(mutation, mutation->site->row->pdata[i], key, in_exchange);
    return changed;
}

static bool move(Mutation *mutation, uint32_t value) {
    const Site *sibling = draw_site(mutation, mutation->site->siblings);
    if (!sibling || !transform_remove(mutation->draft, draft_find(mutation->draft, value)))
        return false;
    mutation_choose(mutation, value);
    transform_add(mutation_open(mutation, sibling, mutation->key), value);
    return true;
}

static bool flip(Mutation *mutation) {
    const Site *sibling = draw_site(mutation, mutation->site->siblings);
    return sibling && exchange(mutation->draft, mutation_open(mutation, sibling, mutation->key));
}

// Where the cell has gained or lost b, b's cell gains or loses the key.
static bool mirror(Mutation *mutation) {
    const Site *site = mutation->site;
    const uint32_t key = mutation->key;
    const Cell before = site->column->cells[key];
    const Cell after = draft_cell(mutation->draft);
    bool changed = false;
    if (site->pools[SIDE_KEYS] != site->pools[SIDE_VALUES])
        return false;
    for (uint32_t i = 0; i < after.count; i++)
        if (after.items[i] != key && !cell_has(before, after.items[i]))
            changed |= transform_add(mutation_open(mutation, site, after.items[i]), key);
    for (uint32_t i = 0; i < before.count; i++) {
        if (before.items[i] != key && !cell_has(after, before.items[i])) {
            Draft *other = mutation_open(mutation, site, before.items[i]);
            changed |= transform_remove(other, draft_find(other, key));
        }
    }
    return changed;
}

static void take_in_hand(Mutation *mutation, const Site *site, uint32_t key) {
    mutation->site = site;
    mutation->key = key;
    mutation->draft = mutation_open(mutation, site, key);
}

void mutation_reach(Mutation *mutation, Reach reach, uint32_t operand) {
    bool changed = false;
    switch (reach) {
    case REACH_MOVE: changed = move(mutation, operand); break;
    case REACH_FLIP: changed = flip(mutation); break;
    case REACH_MIRROR: changed = mirror(mutation); break;
    case REACH_EXCHANGE:
    case REACH_COPY: changed = take_from(mutation, mutation->site, operand, reach == REACH_EXCHANGE); break;
    case REACH_EXCHANGE_ROW:
    case REACH_COPY_ROW: changed = take_row_from(mutation, operand, reach == REACH_EXCHANGE_ROW); break;
    case REACH_AT: take_in_hand(mutation, mutation->site, operand); break;
    case REACH_ACROSS: take_in_hand(mutation, draw_site(mutation, mutation->site->row), mutation->key); break;
    }
    mutation_count(mutation, changed, DAMAGE_MIXED);
}
