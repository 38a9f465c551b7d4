#include "engine/mining/sieve.h"

#include "engine/mining/identity.h"
#include "gp/shrink.h"
#include "reports/document.h"

// A rank is, from its high bits down: reviewed, not a near miss, the size, and a hash of the names.
enum { REVIEWED_BIT = 63, FAR_BIT = 62, SIZE_SHIFT = 52, LARGEST_SIZE = 1023 };

typedef struct Tray {
    Arena *arena;
    Arena *scratch;
    GHashTable *groups; // by the hash of their holes
} Tray;

Sieve *sieve_new(const Station *station, const Standing *standing, uint64_t keep, GHashTable *wanted,
                 unsigned threads) {
    Arena *arena = station->dataset->arena;
    const Sieve sieve = {
        station, kinship_new(station->dataset), standing, keep, wanted, arena_list(arena), arena_list(arena)};
    for (unsigned i = 0; i < threads; i++) {
        const Tray tray = {arena_adopt(arena, arena_new(), (GDestroyNotify)arena_free),
                           arena_adopt(arena, arena_new(), (GDestroyNotify)arena_free),
                           arena_adopt(arena, g_hash_table_new(g_int64_hash, g_int64_equal),
                                       (GDestroyNotify)g_hash_table_unref)};
        g_ptr_array_add(sieve.trays, arena_copy(arena, &tray, sizeof tray));
    }
    return arena_copy(arena, &sieve, sizeof sieve);
}

static Group *group_for(const Tray *tray, const Hole *hole) {
    const uint64_t hash = hole_hash(hole);
    Group *group = g_hash_table_lookup(tray->groups, &hash);
    if (group)
        return group;
    group = ARENA_NEW(tray->arena, Group);
    *group = (Group){.hole = *hole,
                     .finds = arena_vector(tray->arena, sizeof(Find)),
                     .wanted = arena_vector(tray->arena, sizeof(Find)),
                     .worst = UINT64_MAX};
    g_hash_table_insert(tray->groups, arena_copy(tray->arena, &hash, sizeof hash), group);
    return group;
}

static int by_rank(const void *a, const void *b) {
    const uint64_t left = ((const Find *)a)->rank;
    const uint64_t right = ((const Find *)b)->rank;
    return (left > right) - (left < right);
}

static void trim(Group *group, uint64_t keep) {
    g_array_sort(group->finds, by_rank);
    if (group->finds->len > keep) {
        group->worst = g_array_index(group->finds, Find, keep).rank;
        g_array_set_size(group->finds, (guint)keep);
    }
}

bool find_is_near(const Find *find) {
    return !((find->rank >> FAR_BIT) & 1U);
}

static bool is_wanted(const Sieve *sieve, const Tray *tray, const Mutant *mutant, Damage damage) {
    const ArenaMark mark = arena_mark(tray->scratch);
    const bool wanted =
        sieve->wanted &&
        g_hash_table_contains(sieve->wanted,
                              survivor_id(tray->scratch, sieve->station->dataset, mutant, damage));
    arena_release(tray->scratch, mark);
    return wanted;
}

static void add(const Sieve *sieve, const Tray *tray, Find find, Damage damage) {
    const Hole hole = hole_of(sieve->kinship, &find.mutant, damage);
    Group *group = group_for(tray, &hole);
    find.ruling = standing_of(sieve->standing, &find.mutant);
    const bool harmless = find.ruling && find.ruling->verdict == VERDICT_HARMLESS;
    group->count++;
    group->reviewed += find.ruling != NULL;
    group->harmless += harmless;
    if (!sieve->keep)
        return;
    const bool near = hole.pattern == PATTERN_MOVED || ground_is_near(sieve->station->ground, &find.mutant);
    find.rank = (uint64_t)(find.ruling != NULL) << REVIEWED_BIT | (uint64_t)!near << FAR_BIT |
                (uint64_t)MIN(mutant_size(&find.mutant), LARGEST_SIZE) << SIZE_SHIFT;
    find.rank |=
        find.rank < group->worst ? mutant_name_hash(tray->scratch, &find.mutant) >> (64 - SIZE_SHIFT) : 0;
    const bool kept = !harmless && find.rank < group->worst;
    const bool wanted = is_wanted(sieve, tray, &find.mutant, damage);
    if (kept || wanted)
        find.mutant = mutant_copy(tray->arena, &find.mutant);
    g_array_append_vals(group->wanted, &find, wanted);
    if (g_array_append_vals(group->finds, &find, kept)->len / 2 > sieve->keep)
        trim(group, sieve->keep);
}

static void add_single(void *data, unsigned thread, const Mutant *mutant, Damage damage) {
    const Sieve *sieve = data;
    add(sieve, sieve->trays->pdata[thread], (Find){.mutant = *mutant}, damage);
}

void sieve_attach(Sieve *sieve, Rater *rater) {
    rater->keep = add_single;
    rater->keeper = sieve;
}

void sieve_add_compound(Sieve *sieve, const Mutant *mutant, const Program *finder) {
    add(sieve, sieve->trays->pdata[0], (Find){.mutant = *mutant, .finder = finder}, DAMAGE_MIXED);
}

static void pour(void *hash G_GNUC_UNUSED, void *value, void *tray) {
    const Group *part = value;
    Group *group = group_for(tray, &part->hole);
    group->count += part->count;
    group->reviewed += part->reviewed;
    group->harmless += part->harmless;
    g_array_append_vals(group->finds, part->finds->data, part->finds->len);
    g_array_append_vals(group->wanted, part->wanted->data, part->wanted->len);
}

// A verdict was given on the survivors that there were. If weaker rules have let more through, it is stale.
static void apply_ruling(const Sieve *sieve, Group *group) {
    Precedent *precedent = g_hash_table_lookup(sieve->standing->by_id, group->id);
    if (!precedent)
        return;
    const Ruling *ruling = precedent->ruling;
    precedent->surviving = true;
    precedent->stale |= group->hole.pattern == PATTERN_SINGLE && ruling->verdict == VERDICT_HARMLESS &&
                        group->count > field_count(ruling->record, "count");
    if (precedent->stale)
        return;
    group->ruling = ruling;
    group->harmless += ruling->verdict == VERDICT_HARMLESS ? group->count - group->reviewed : 0;
    group->reviewed = group->count;
}

// Those with work left come first; then compound faults, which no rating shows; then near misses.
static int group_order(const void *a, const void *b) {
    const Group *groups[] = {*(const Group *const *)a, *(const Group *const *)b};
    unsigned tiers[2];
    for (size_t i = 0; i < 2; i++) {
        const Group *group = groups[i];
        const bool near = group->finds->len && find_is_near(&g_array_index(group->finds, Find, 0));
        tiers[i] = (group->harmless == group->count) * 16U + (group->reviewed == group->count) * 8U +
                   (group->hole.pattern == PATTERN_SINGLE) * 4U + !near * 2U +
                   (group->hole.mark == MARK_UNUSED);
    }
    if (tiers[0] != tiers[1])
        return tiers[0] < tiers[1] ? -1 : 1;
    if (groups[0]->count != groups[1]->count)
        return groups[0]->count > groups[1]->count ? -1 : 1;
    return strcmp(groups[0]->id, groups[1]->id);
}

void sieve_settle(Sieve *sieve, Figures *figures) {
    Tray *first = sieve->trays->pdata[0];
    for (guint i = 1; i < sieve->trays->len; i++)
        g_hash_table_foreach(((const Tray *)sieve->trays->pdata[i])->groups, pour, first);
    GHashTableIter each;
    g_hash_table_iter_init(&each, first->groups);
    for (void *value; g_hash_table_iter_next(&each, NULL, &value);) {
        Group *group = value;
        group->id = group_id(first->arena, sieve->station->dataset, &group->hole);
        trim(group, sieve->keep);
        g_array_sort(group->wanted, by_rank);
        apply_ruling(sieve, group);
        if (group->hole.pattern == PATTERN_SINGLE)
            figures[group->hole.strokes->column->index][group->hole.damage].harmless += group->harmless;
        g_ptr_array_add(sieve->groups, group);
    }
    g_ptr_array_sort(sieve->groups, group_order);
}
