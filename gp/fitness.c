#include "gp/fitness.h"

#include "gp/faults.h"
#include "gp/population.h"

#include <math.h>

enum { FEWEST_RUNS = 10, MOST_RUNS = 200, PATIENCE = 24, TAKING_RUNS = 1000 };

// A mutant that is unlike its program's others (locally unique) is worth 1, times each of these that applies.
static const double TAKEN_SHARE = 0.45; // a mutator chosen before makes it too: not globally unique
static const double FAR_SHARE = 0.45;   // it brings in a value from far away
static const double REPEATED_STEP_SHARE =
    0.4; // it takes more steps than its kind needs, so is easier to notice
static const double SYMBOL_COST = 0.01;

Examiner examiner_new(Arena *arena, const Ground *ground, const Site *site, Damage damage, uint64_t seed) {
    uint64_t faults = damage == DAMAGE_MIXED ? MOST_RUNS : 0;
    for (uint32_t key = 0; key < site->column->keys.count && faults < MOST_RUNS; key++)
        faults += faults_at_most(site->column, key, damage);
    return (Examiner){.ground = ground,
                      .site = site,
                      .damage = damage,
                      .mutation = mutation_new(arena, ground),
                      .seed = seed,
                      .runs = (unsigned)CLAMP(faults, FEWEST_RUNS, MOST_RUNS)};
}

void examiner_clear(Examiner *examiner) {
    hash_bag_free(&examiner->seen);
    hash_bag_free(&examiner->taken);
}

// Each run has a stream of its own, so that a draw that does nothing cannot change the keys of later runs.
static void run_once(Examiner *examiner, const Program *program, Harvest *harvest) {
    Random random = random_stream(hash_mix(examiner->seed, harvest->runs), 0);
    Mutant mutant;
    const Yield yield = program_run(program, NULL, examiner->mutation, examiner->site, &random, &mutant);
    harvest->runs++;
    harvest->ill_formed += yield == YIELD_ILL_FORMED || yield == YIELD_OVERRUN;
    if (yield != YIELD_MUTANT || mutation_damage(examiner->mutation) != examiner->damage)
        return;
    const uint64_t hash = mutant_hash(&mutant);
    if (hash_bag_add(&examiner->seen, hash))
        return;
    const uint32_t fewest = examiner->damage == DAMAGE_MIXED ? 2 : 1;
    const bool near = ground_is_near(examiner->ground, &mutant);
    harvest->distinct++;
    harvest->near += near;
    harvest->worth += (hash_bag_count(&examiner->taken, hash) ? TAKEN_SHARE : 1) * (near ? 1 : FAR_SHARE) *
                      (examiner->mutation->changes > fewest ? REPEATED_STEP_SHARE : 1);
}

Harvest examiner_harvest(Examiner *examiner, const Program *program, unsigned runs) {
    Harvest harvest = {0};
    hash_bag_clear(&examiner->seen);
    while (harvest.runs < runs)
        run_once(examiner, program, &harvest);
    return harvest;
}

double examiner_fitness(Examiner *examiner, const Program *program) {
    Harvest harvest = {0};
    hash_bag_clear(&examiner->seen);
    while (harvest.runs < examiner->runs && !harvest.ill_formed &&
           (harvest.distinct || harvest.runs < PATIENCE))
        run_once(examiner, program, &harvest);
    const double kept = 1 - SYMBOL_COST * program->length - program_penalty(program);
    if (harvest.ill_formed || !harvest.distinct || kept < 0)
        return 0;
    // By the root of their number, so that a few near misses can beat many wild ones.
    return kept * harvest.worth / sqrt((double)harvest.distinct * examiner->runs);
}

void examiner_take(Examiner *examiner, const Program *program) {
    Random random = random_stream(examiner->seed, program_hash(program));
    Mutant mutant;
    for (unsigned run = 0; run < TAKING_RUNS; run++)
        if (program_run(program, NULL, examiner->mutation, examiner->site, &random, &mutant) == YIELD_MUTANT)
            hash_bag_add(&examiner->taken, mutant_hash(&mutant));
}
