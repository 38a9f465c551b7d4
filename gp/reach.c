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

// One name for another, as a search and replace would leave it: the two change places in the whole column.
// If the cell has only lost a value, so does every other.
static bool everywhere(Mutation *mutation) {
    const Column *column = mutation->site->column;
    const Cell before = column->cells[mutation->key];
    const Cell after = draft_cell(mutation->draft);
    const uint32_t lost = cell_first_missing(before, after);
    const uint32_t gained = cell_first_missing(after, before);
    bool changed = false;
    for (uint32_t key = 0; lost != NO_ELEMENT && key < column->keys.count && mutation->steps <= STEP_LIMIT;
         key++) {
        const bool has_lost = cell_has(column->cells[key], lost);
        if (key == mutation->key || has_lost == cell_has(column->cells[key], gained))
            continue;
        Draft *other = mutation_open(mutation, mutation->site, key);
        const uint32_t position = draft_find(other, has_lost ? lost : gained);
        changed |= gained == NO_ELEMENT ? transform_remove(other, position)
                                        : transform_replace(other, position, has_lost ? gained : lost);
    }
    return changed;
}

static void take_in_hand(Mutation *mutation, const Site *site, uint32_t key) {
    mutation->site = site;
    mutation->key = key;
    mutation->draft = mutation_open(mutation, site, key);
}

static void across(Mutation *mutation) {
    const Site *peer = draw_site(mutation, mutation->site->peers);
    if (peer)
        take_in_hand(mutation, peer, mutation->key);
}

// To the row of the chosen value. The key that was left becomes the chosen value, to undo or mirror the pair.
static void follow(Mutation *mutation) {
    const Site *site = mutation->site;
    const uint32_t key = mutation->key;
    const Site *follower =
        mutation->it_pool == site->pools[SIDE_VALUES] ? draw_site(mutation, site->followers) : NULL;
    if (!follower)
        return;
    take_in_hand(mutation, follower, mutation->it);
    mutation->it = key;
    mutation->it_pool = site->pools[SIDE_KEYS];
}

void mutation_reach(Mutation *mutation, Reach reach, uint32_t operand) {
    bool changed = false;
    switch (reach) {
    case REACH_MOVE: changed = move(mutation, operand); break;
    case REACH_FLIP: changed = flip(mutation); break;
    case REACH_MIRROR: changed = mirror(mutation); break;
    case REACH_EVERYWHERE: changed = everywhere(mutation); break;
    case REACH_EXCHANGE:
    case REACH_COPY: changed = take_from(mutation, mutation->site, operand, reach == REACH_EXCHANGE); break;
    case REACH_EXCHANGE_ROW:
    case REACH_COPY_ROW: changed = take_row_from(mutation, operand, reach == REACH_EXCHANGE_ROW); break;
    case REACH_AT: take_in_hand(mutation, mutation->site, operand); break;
    case REACH_ACROSS: across(mutation); break;
    case REACH_FOLLOW: follow(mutation); break;
    }
    mutation_count(mutation, changed, DAMAGE_MIXED);
}
