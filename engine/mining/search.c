#include "engine/mining/search.h"

#include "base/hash.h"
#include "gp/faults.h"
#include "gp/shrink.h"

#include <math.h>

enum { PROGRESS_STEP = 1024, CELLS_CREDITED = 3 };
// A survivor that holds a surviving single fault teaches nothing new.
static const double KNOWN_CLOSENESS = 0.02;

typedef struct Island {
    const Search *search;
    Trial *trial;
    Tally *tally;
    uint64_t budget;
    uint64_t audit_stride;
    Arena *scratch;
    HashBag caught;
    GArray *catches;
} Island;

static bool survives(const Mutant *mutant, void *data) {
    const Island *island = data;
    const bool detected = trial_judge(island->trial, mutant, island->tally, island->audit_stride);
    if (island->tally->mutants % PROGRESS_STEP == 0)
        progress_advance(island->trial->progress, PROGRESS_STEP);
    return !detected;
}

static uint64_t shape_of(const Island *island, const Mutant *mutant) {
    const Hole hole = hole_of(island->search->kinship, mutant, DAMAGE_MIXED);
    return hole_hash(&hole);
}

// Fewer rules broken count most, and then fewer violations. Several cells that break little must partly
// cancel.
static Appraisal appraise_detected(const Island *island, const Mutant *mutant) {
    const Trial *trial = island->trial;
    const uint32_t violations = trial->panel->weigh(trial->seat, trial->detecting, trial->detections);
    const double distance = (trial->detections + log2(violations)) / sqrt(MIN(mutant->count, CELLS_CREDITED));
    uint64_t behaviour = shape_of(island, mutant);
    for (uint32_t i = 0; i < trial->detections; i++)
        behaviour = hash_mix(behaviour, trial->detecting[i]);
    return (Appraisal){1 / (1 + distance * distance), behaviour, false};
}

static Appraisal appraise_survivor(Island *island, const Mutant *mutant, const Program *program) {
    const ArenaMark mark = arena_mark(island->scratch);
    const uint64_t cost = island->tally->mutants;
    const Mutant core = mutant_shrink(island->scratch, *mutant, survives, island);
    const bool single = mutant_is_single_fault(&core);
    const Appraisal appraisal = {single ? KNOWN_CLOSENESS : 1, single ? 0 : shape_of(island, &core), false};
    if (!single && !hash_bag_add(&island->caught, mutant_hash(&core))) {
        const Catch found = {mutant_copy(island->trial->arena, &core), *program, cost};
        g_array_append_val(island->catches, found);
    }
    arena_release(island->scratch, mark);
    return appraisal;
}

static Appraisal appraise(const Mutant *mutant, const Program *program, void *data) {
    Island *island = data;
    Appraisal appraisal = survives(mutant, island) ? appraise_survivor(island, mutant, program)
                                                   : appraise_detected(island, mutant);
    appraisal.last =
        island->tally->mutants >= island->budget || (island->search->first_only && island->catches->len);
    return appraisal;
}

static void work(Trial *trial, size_t item, void *data) {
    Island *island = (Island *)data + item;
    const Search *search = island->search;
    g_autoptr(Arena) scratch = arena_new();
    island->trial = trial;
    island->tally = tally_new(trial->arena, trial->panel->checks);
    island->scratch = scratch;
    island->catches = arena_vector(trial->arena, sizeof(Catch));
    if (island->budget)
        hunt_run(&(Hunt){search->ground, search->ground->sites->pdata[item], trial->seed, search->tactic,
                         appraise, island});
    hash_bag_free(&island->caught);
}

GArray *search_compounds(Search *search, Diagnostics *diagnostics) {
    const Rater *rater = search->rater;
    Arena *arena = rater->dataset->arena;
    const guint count = search->ground->sites->len;
    Island *islands = ARENA_ARRAY(arena, Island, count);
    for (guint i = 0; i < count; i++) {
        const uint64_t budget = search->budget / count + (i < search->budget % count);
        islands[i] =
            (Island){.search = search, .budget = budget, .audit_stride = audit_stride(rater->audit, budget)};
    }
    const Campaign campaign = {rater->panel,   rater->jobs, rater->seed, "searching",
                               search->budget, count,       work,        islands};
    if (!campaign_run(arena, &campaign, diagnostics))
        return NULL;
    GArray *catches = arena_vector(arena, sizeof(Catch));
    HashBag seen = {0};
    for (const Island *island = islands; island < islands + count; island++) {
        search->judged += island->tally->mutants;
        for (guint i = 0; i < island->catches->len; i++)
            if (!hash_bag_add(&seen, mutant_hash(&g_array_index(island->catches, Catch, i).mutant)))
                g_array_append_val(catches, g_array_index(island->catches, Catch, i));
    }
    hash_bag_free(&seen);
    return catches;
}
