#include "engine/mining/search.h"

#include "base/hash.h"
#include "engine/describe.h"
#include "gp/faults.h"
#include "gp/notation.h"
#include "gp/shrink.h"
#include "reports/document.h"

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

static json_t *pack_island(const Island *island) {
    json_t *catches = json_array();
    for (guint i = 0; i < island->catches->len; i++) {
        const Catch *found = &g_array_index(island->catches, Catch, i);
        json_array_append_new(catches, json_pack("{s:o, s:s, s:o}", "mutant", mutant_pack(&found->mutant),
                                                 "finder", program_text(island->scratch, &found->finder),
                                                 "cost", json_count(found->cost)));
    }
    return json_pack("{s:o, s:o}", "judged", json_count(island->tally->mutants), "catches", catches);
}

static bool unpack_island(const Island *island, const json_t *packed) {
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    for (size_t i = 0; i < field_size(packed, "catches"); i++) {
        const json_t *entry = field_item(packed, "catches", i);
        const Source *text = source_from_text(island->scratch, "", field_text(entry, "finder"));
        Catch found = {.cost = field_count(entry, "cost")};
        if (!mutant_unpack(island->trial->arena, island->search->rater->dataset,
                           json_object_get(entry, "mutant"), &found.mutant) ||
            !found.mutant.count || !program_parse((Place){text, 0, text->length}, &found.finder, ignored)) {
            g_array_set_size(island->catches, 0);
            return false;
        }
        g_array_append_val(island->catches, found);
    }
    island->tally->mutants = field_count(packed, "judged");
    return packed;
}

// A hunt may reach any column, so every rule bears on it.
static uint64_t island_digest(const Island *island, size_t item) {
    const Search *search = island->search;
    uint64_t hash = hash_mix(hash_text(rater_digest(search->rater, (Cell){0}), "hunt"), item);
    for (uint32_t check = 0; check < search->rater->panel->checks; check++)
        hash = hash_mix(hash, search->rater->digests->rules[check]);
    return hash_mix(hash_mix(hash_mix(hash, island->budget), search->tactic), search->first_only);
}

static void work(Trial *trial, size_t item, void *data) {
    Island *island = (Island *)data + item;
    const Search *search = island->search;
    g_autoptr(Arena) scratch = arena_new();
    island->trial = trial;
    island->tally = tally_new(trial->arena, trial->panel->checks);
    island->scratch = scratch;
    island->catches = arena_vector(trial->arena, sizeof(Catch));
    Ledger *ledger = search->rater->ledger;
    const uint64_t digest = island_digest(island, item);
    if (!island->budget || !ledger_takes(ledger, item) ||
        unpack_island(island, ledger_recall(ledger, digest)))
        return;
    hunt_run(&(Hunt){search->ground, search->ground->sites->pdata[item], trial->seed, search->tactic,
                     appraise, island});
    if (trial_is_sound(trial))
        ledger_enter(ledger, digest, pack_island(island));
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
