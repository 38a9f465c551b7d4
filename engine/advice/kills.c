#include "engine/advice/kills.h"

#include "base/hash.h"

#include <string.h>

// A row while threads fill it.
typedef struct Bin {
    GMutex lock;
    GHashTable *sets;    // each KillSet is its own key; NULL before the first hearing
    uint64_t population; // of a sample, or else 0
} Bin;

typedef struct Intake {
    const Station *station;
    uint32_t *rules; // for each of the station's rules, its index in the matrix
    Bin (*bins)[SINGLE_DAMAGES];
} Intake;

static guint hash_set(const void *item) {
    const Cell rules = ((const KillSet *)item)->rules;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < rules.count; i++)
        hash = hash_mix(hash, rules.items[i]);
    return (guint)hash;
}

static gboolean equal_sets(const void *a, const void *b) {
    return cell_equal(((const KillSet *)a)->rules, ((const KillSet *)b)->rules);
}

static void count_in(Bin *bin, Cell rules, uint64_t faults) {
    KillSet *set = g_hash_table_lookup(bin->sets, &(KillSet){rules, 0});
    if (!set) {
        set = g_malloc(sizeof *set + rules.count * sizeof(uint32_t));
        *set = (KillSet){{memcpy(set + 1, rules.items, rules.count * sizeof(uint32_t)), rules.count}, 0};
        g_hash_table_add(bin->sets, set);
    }
    set->faults += faults;
}

// The faults of one word fall into few classes, so each class is counted at once.
static void observe(void *observer, unsigned thread G_GNUC_UNUSED, const Hearing *hearing) {
    const Intake *intake = observer;
    const Docket *docket = hearing->docket;
    Bin *bin = &intake->bins[docket->stretch.column->index][docket->stretch.damage];
    g_autofree uint32_t *rules = g_new(uint32_t, (size_t)hearing->checks.count + 1);
    g_mutex_lock(&bin->lock);
    if (!bin->sets)
        bin->sets = g_hash_table_new_full(hash_set, equal_sets, g_free, NULL);
    bin->population = docket->stretch.draws ? docket->population : 0;
    for (uint32_t w = 0; w < docket->words; w++) {
        for (Word left = docket->faults[w]; left;) {
            const Word first = left & -left;
            Word alike = left;
            uint32_t count = 0;
            for (uint32_t i = 0; i < hearing->checks.count; i++) {
                const Word detected = hearing->detected[i][w];
                alike &= detected & first ? detected : ~detected;
                if (detected & first)
                    rules[count++] = intake->rules[hearing->checks.items[i]];
            }
            count_in(bin, (Cell){rules, count}, bits_count(&alike, 1));
            left &= ~alike;
        }
    }
    g_mutex_unlock(&bin->lock);
}

Kills *kills_new(Arena *arena) {
    const Kills kills = {arena, arena_list(arena), arena_list(arena), arena_vector(arena, sizeof(KillSet)),
                         .intake = ARENA_NEW(arena, Intake)};
    return arena_copy(arena, &kills, sizeof kills);
}

uint32_t kills_find_rule(const Kills *kills, const char *name) {
    for (guint i = 0; i < kills->rules->len; i++)
        if (!strcmp(((const RuleText *)kills->rules->pdata[i])->name, name))
            return i;
    return NO_ELEMENT;
}

void kills_attach(Kills *kills, const Station *station, Rater *rater) {
    Intake *intake = kills->intake;
    *intake = (Intake){station, ARENA_ARRAY(kills->arena, uint32_t, station->rules->len),
                       arena_zero(kills->arena, station->dataset->columns->len * sizeof *intake->bins)};
    for (guint i = 0; i < station->rules->len; i++) {
        const RuleText *text = ((const Rule *)station->rules->pdata[i])->text;
        intake->rules[i] = MIN(kills_find_rule(kills, text->name), kills->rules->len);
        if (intake->rules[i] == kills->rules->len)
            g_ptr_array_add(kills->rules, (void *)text);
    }
    rater->observe = observe;
    rater->observer = intake;
}

static KillColumn *column_named(Kills *kills, const char *name) {
    for (guint i = 0; i < kills->columns->len; i++)
        if (!strcmp(((const KillColumn *)kills->columns->pdata[i])->name, name))
            return kills->columns->pdata[i];
    KillColumn *column = ARENA_NEW(kills->arena, KillColumn);
    *column = (KillColumn){name, arena_vector(kills->arena, sizeof(uint32_t)), arena_list(kills->arena)};
    g_ptr_array_add(kills->columns, column);
    return column;
}

// A sample stands for its whole row, or else the largest rows would count least.
static void scale_up(const KillRow *row, uint64_t population) {
    uint64_t drawn = 0;
    for (guint i = 0; i < row->sets->len; i++)
        drawn += g_array_index(row->sets, KillSet, i).faults;
    for (guint i = 0; drawn && i < row->sets->len; i++) {
        KillSet *set = &g_array_index(row->sets, KillSet, i);
        set->faults = (uint64_t)((double)set->faults * (double)MAX(population, drawn) / (double)drawn);
    }
}

static void settle_row(Kills *kills, KillColumn *entry, const Column *column, Damage damage) {
    Bin *bin = &kills->intake->bins[column->index][damage];
    g_autoptr(GHashTable) sets = g_steal_pointer(&bin->sets);
    if (!sets || !g_hash_table_size(sets))
        return;
    const KillRow row = {damage, bin->population > 0, arena_vector(kills->arena, sizeof(KillSet))};
    GHashTableIter each;
    g_hash_table_iter_init(&each, sets);
    for (void *item; g_hash_table_iter_next(&each, &item, NULL);) {
        KillSet set = *(const KillSet *)item;
        set.rules.items = arena_copy(kills->arena, set.rules.items, set.rules.count * sizeof(uint32_t));
        g_array_append_val(row.sets, set);
    }
    if (row.drawn)
        scale_up(&row, bin->population);
    kills->drawn |= row.drawn;
    g_array_append_vals(kills->sets, row.sets->data, row.sets->len);
    g_ptr_array_add(entry->rows, arena_copy(kills->arena, &row, sizeof row));
}

void kills_settle(Kills *kills) {
    const Station *station = kills->intake->station;
    for (guint c = 0; c < station->dataset->columns->len; c++) {
        const Column *column = dataset_column(station->dataset, c);
        if (!column->subject)
            continue;
        KillColumn *entry = column_named(kills, column->name);
        for (guint r = 0; r < station->rules->len; r++) {
            const Cell readers = {(const uint32_t *)(void *)entry->readers->data, entry->readers->len};
            if (rule_reads(station->rules->pdata[r], column) && !cell_has(readers, kills->intake->rules[r]))
                g_array_append_val(entry->readers, kills->intake->rules[r]);
        }
        for (Damage damage = 0; damage < DAMAGE_MIXED; damage++)
            settle_row(kills, entry, column, damage);
    }
}

Kills *kills_gather(const Workspace *workspace, const Request *request, Diagnostics *diagnostics) {
    Kills *kills = kills_new(workspace->arena);
    for (guint i = 0; i < workspace->stations->len; i++) {
        Rater rater = rater_new(workspace->stations->pdata[i], request, diagnostics);
        kills_attach(kills, workspace->stations->pdata[i], &rater);
        if (!rater.panel || !rate_exactly(&rater, diagnostics))
            return NULL;
        kills_settle(kills);
    }
    return kills;
}
