#include "base/hash.h"
#include "engine/rating/figures.h"
#include "gp/families.h"
#include "gp/faults.h"

enum { FAULTS_PER_STRETCH = 250000, DRAWN_FAULTS = 20000 };

typedef struct Item {
    Stretch stretch;
    uint64_t effort;
    uint64_t audit_stride;
    Figure row;
} Item;

typedef struct Sweep {
    const Rater *rater;
    GArray *items;
} Sweep;

static uint64_t stretch_digest(const Rater *rater, const Stretch *stretch, uint32_t check) {
    uint64_t hash = hash_mix(hash_text(rater->digests->rules[check], "exact"),
                             rater->digests->columns[stretch->column->index]);
    hash = hash_mix(hash_mix(hash_mix(hash, stretch->damage), stretch->from), stretch->to);
    return stretch->draws ? hash_mix(hash, rater->seed) : hash;
}

static void audit(Trial *trial, const Hearing *hearing, Item *item) {
    BITS_EACH(place, hearing->docket->faults, hearing->docket->words) {
        const Edit edit = docket_fault(hearing->docket, place);
        const Mutant mutant = {&edit, 1};
        if (hash_mix(trial->seed, mutant_hash(&mutant)) % item->audit_stride)
            continue;
        uint32_t count = 0;
        for (uint32_t i = 0; i < hearing->checks.count; i++)
            if (bits_has(hearing->detected[i], place))
                trial->detecting[count++] = hearing->checks.items[i];
        trial->panel->audit(trial->seat, &mutant, trial->detecting, count);
        item->row.tally->audited++;
    }
}

static void keep_survivors(Trial *trial, const Rater *rater, const Hearing *hearing, Figure *row) {
    BITS_EACH(place, hearing->survivors, hearing->docket->words) {
        const Edit edit = docket_fault(hearing->docket, place);
        if (!row->survivor.count)
            row->survivor = mutant_copy(trial->arena, &(Mutant){&edit, 1});
        if (!rater->keep)
            return;
        rater->keep(rater->keeper, trial->thread, &(Mutant){&edit, 1}, hearing->docket->stretch.damage);
    }
}

static void judge_item(Trial *trial, const Rater *rater, Item *item) {
    g_autoptr(Arena) arena = arena_new();
    const Docket docket = docket_new(arena, item->stretch, rater->seed);
    const Cell checks = trial->panel->sweeper->concerned(trial->panel->judge, item->stretch.column);
    Word **detected = ARENA_ARRAY(arena, Word *, checks.count);
    Word *survivors = arena_copy(arena, docket.faults, docket.words * sizeof(Word));
    Tally *tally = item->row.tally;
    for (uint32_t i = 0; i < checks.count; i++) {
        const uint64_t digest = stretch_digest(rater, &item->stretch, checks.items[i]);
        detected[i] = ARENA_ARRAY(arena, Word, docket.words);
        if (!docket_unpack(&docket, ledger_recall(rater->ledger, digest), detected[i])) {
            docket_judge(&docket, trial, checks.items[i], detected[i]);
            if (trial_is_sound(trial))
                ledger_enter(rater->ledger, digest, docket_pack(&docket, detected[i]));
        }
        tally->by_check[checks.items[i]] = bits_count(detected[i], docket.words);
        bits_subtract(survivors, detected[i], docket.words);
    }
    tally->mutants = bits_count(docket.faults, docket.words);
    tally->detected = tally->mutants - bits_count(survivors, docket.words);
    item->row.drawn = docket.stretch.draws;
    item->row.population = docket.population;
    const Hearing hearing = {&docket, checks, (const Word *const *)detected, survivors};
    if (item->audit_stride)
        audit(trial, &hearing, item);
    keep_survivors(trial, rater, &hearing, &item->row);
    if (rater->observe)
        rater->observe(rater->observer, trial->thread, &hearing);
}

static void work(Trial *trial, size_t index, void *data) {
    const Sweep *sweep = data;
    Item *item = &g_array_index(sweep->items, Item, index);
    item->row.tally = tally_new(trial->arena, trial->panel->checks);
    if (ledger_takes(sweep->rater->ledger, index))
        judge_item(trial, sweep->rater, item);
    progress_advance(trial->progress, item->effort);
}

static uint64_t add_items(GArray *items, const Rater *rater, const Column *column, Damage damage) {
    uint64_t total = 0;
    for (uint32_t key = 0; key < column->keys.count; key++)
        total += faults_at_most(column, key, damage);
    const bool drawn =
        damage_has_families(damage) && rater->most_faults && total > MAX(rater->most_faults, DRAWN_FAULTS);
    total = drawn ? DRAWN_FAULTS : total;
    Item item = {{.column = column, .damage = damage}, .audit_stride = audit_stride(rater->audit, total)};
    if (drawn) {
        item.stretch = (Stretch){column, damage, 0, column->keys.count, DRAWN_FAULTS};
        item.effort = total;
        g_array_append_val(items, item);
    }
    while (item.stretch.to < column->keys.count) {
        item.effort += faults_at_most(column, item.stretch.to++, damage);
        if (item.effort >= FAULTS_PER_STRETCH || (item.effort && item.stretch.to == column->keys.count)) {
            g_array_append_val(items, item);
            item.stretch.from = item.stretch.to;
            item.effort = 0;
        }
    }
    return total;
}

Figures *rate_exactly(const Rater *rater, Diagnostics *diagnostics) {
    const Dataset *dataset = rater->dataset;
    g_autoptr(GArray) items = g_array_new(false, false, sizeof(Item));
    Figures *figures = ARENA_ARRAY(dataset->arena, Figures, dataset->columns->len);
    uint64_t effort = 0;
    for (Damage damage = 0; damage < DAMAGE_MIXED; damage++) {
        for (guint i = 0; i < dataset->columns->len; i++) {
            if (!dataset_column(dataset, i)->subject)
                continue;
            figures[i][damage].tally = tally_new(dataset->arena, rater->panel->checks);
            effort += add_items(items, rater, dataset_column(dataset, i), damage);
        }
    }
    const Campaign campaign = {rater->panel, rater->jobs, rater->seed, "single faults",
                               effort,       items->len,  work,        &(Sweep){rater, items}};
    if (!campaign_run(dataset->arena, &campaign, diagnostics))
        return NULL;
    guint drawn = 0;
    for (guint i = 0; i < items->len; i++) {
        const Item *item = &g_array_index(items, Item, i);
        Figure *row = &figures[item->stretch.column->index][item->stretch.damage];
        tally_add(row->tally, item->row.tally, rater->panel->checks);
        row->drawn = item->row.drawn;
        row->population = item->row.population;
        drawn += row->drawn;
        if (!row->survivor.count)
            row->survivor = item->row.survivor;
    }
    if (drawn)
        diagnose_warning(diagnostics, NOWHERE,
                         "%u row%s more than %" G_GUINT64_FORMAT
                         " single faults (--most-faults), so %d of each are drawn at "
                         "random; those figures are estimates",
                         drawn, drawn == 1 ? " has" : "s have", rater->most_faults, DRAWN_FAULTS);
    return figures;
}
