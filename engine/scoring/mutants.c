#include "engine/scoring/mutants.h"

#include "base/hash.h"
#include "gp/faults.h"
#include "gp/hunt.h"

// A column is given up after this many overlays in a row that are no mutants.
enum { PATIENCE = 20000 };
static const double KILLED_CLOSENESS = 0.1;
static const double REFUSED_CLOSENESS = 0.001;

typedef struct Gathering {
    Arena *arena;
    const Subject *subject;
    GArray *mutants;
    HashBag seen;
} Gathering;

static bool admitted(const Subject *subject, const Mutant *mutant) {
    return !subject->admits || subject->admits(subject->own, mutant);
}

// Two kinds may make one mutant, as removing and excluding do of a cell with one value.
static bool gather(const Mutant *mutant, Damage damage G_GNUC_UNUSED, void *data) {
    Gathering *gathering = data;
    if (admitted(gathering->subject, mutant) && !hash_bag_add(&gathering->seen, mutant_hash(mutant))) {
        const Mutant copy = mutant_copy(gathering->arena, mutant);
        g_array_append_val(gathering->mutants, copy);
    }
    return true;
}

GArray *mutants_single(Arena *arena, const Subject *subject) {
    Gathering gathering = {arena, subject, arena_vector(arena, sizeof(Mutant)), {0}};
    for (uint32_t i = 0; i < subject->dataset->columns->len; i++) {
        const Column *column = dataset_column(subject->dataset, i);
        g_autofree uint32_t *room = g_new(uint32_t, (size_t)column->longest + 1);
        for (uint32_t key = 0; column->subject && key < column->keys.count; key++)
            for (Damage damage = 0; damage < DAMAGE_COUNT; damage++)
                faults_each(column, key, damage, room, gather, &gathering);
    }
    hash_bag_free(&gathering.seen);
    return gathering.mutants;
}

// The search that starts in one column.
typedef struct Island {
    const Breeding *breeding;
    const Ground *ground;
    Trial *trial;
    Tally *tally;
    GArray *mutants;
    uint64_t budget;
    unsigned refused;
    guint survivors; // which come first in the list
} Island;

static Appraisal appraise(const Mutant *mutant, const Program *program G_GNUC_UNUSED, void *data) {
    Island *island = data;
    Trial *trial = island->trial;
    if (!admitted(island->breeding->subject, mutant))
        return (Appraisal){REFUSED_CLOSENESS, 0, ++island->refused >= PATIENCE};
    const Mutant copy = mutant_copy(trial->arena, mutant);
    const Jury *jury = island->breeding->against;
    Appraisal appraisal = {1, hash_mix(mutant->edits->column->index, mutant->edits->key),
                           island->mutants->len + 1 >= island->budget};
    if (jury && (trial_judge(trial, mutant, island->tally, 0) || jury->fate(trial->seat) == FATE_UNBUILT)) {
        appraisal.closeness = KILLED_CLOSENESS / MAX(trial->detections, 1);
        g_array_append_val(island->mutants, copy);
    } else {
        g_array_insert_vals(island->mutants, island->survivors++, &copy, 1);
    }
    island->refused = 0;
    progress_advance(trial->progress, 1);
    return appraisal;
}

static void explore(Trial *trial, size_t item, void *data) {
    Island *island = (Island *)data + item;
    island->trial = trial;
    island->tally = tally_new(trial->arena, trial->panel->checks);
    island->mutants = arena_vector(trial->arena, sizeof(Mutant));
    hunt_run(&(Hunt){island->ground, island->ground->sites->pdata[item], trial->seed, TACTIC_FULL, appraise,
                     island});
}

static void *open_nothing(const void *judge G_GNUC_UNUSED) {
    return NULL;
}

static bool close_nothing(void *seat G_GNUC_UNUSED, Diagnostics *diagnostics G_GNUC_UNUSED) {
    return true;
}

// The islands give one mutant each in turn, so that those with many make up for those with few.
static void take_in_turn(const Island *islands, guint count, uint64_t budget, GArray *mutants) {
    HashBag seen = {0};
    bool more = true;
    for (guint turn = 0; more; turn++) {
        more = false;
        for (const Island *island = islands; island < islands + count && seen.distinct < budget; island++) {
            if (turn >= island->mutants->len)
                continue;
            const Mutant *mutant = &g_array_index(island->mutants, Mutant, turn);
            more = true;
            if (!hash_bag_add(&seen, mutant_hash(mutant)))
                g_array_append_vals(mutants, mutant, 1);
        }
    }
    hash_bag_free(&seen);
}

bool mutants_add_compound(Arena *arena, const Breeding *breeding, GArray *mutants, Diagnostics *diagnostics) {
    enum { SURPLUS = 3 };
    static const Panel NOBODY = {.open = open_nothing, .close = close_nothing};
    if (!breeding->budget)
        return true;
    const Ground *ground = ground_new(breeding->subject->dataset, breeding->subject->project, diagnostics);
    if (!ground)
        return false;
    const guint count = ground->sites->len;
    Island *islands = ARENA_ARRAY(arena, Island, count);
    for (guint i = 0; i < count; i++)
        islands[i] = (Island){breeding, ground, .budget = breeding->budget * SURPLUS / count + 1};
    const Campaign campaign = {breeding->against ? &breeding->against->panel : &NOBODY,
                               breeding->jobs,
                               breeding->seed,
                               "evolving",
                               breeding->budget * SURPLUS + count,
                               count,
                               explore,
                               islands};
    if (!campaign_run(arena, &campaign, diagnostics))
        return false;
    take_in_turn(islands, count, breeding->budget, mutants);
    return true;
}
