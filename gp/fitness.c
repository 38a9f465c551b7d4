#include "gp/fitness.h"

#include "gp/faults.h"
#include "gp/population.h"

enum { FEWEST_RUNS = 10, MOST_RUNS = 200, PATIENCE = 24, TAKING_RUNS = 1000 };

// What a distinct mutant is worth: for being unlike its program's others, unlike those of the mutators chosen
// before, and a near miss. Several steps of one kind are easier to notice than one, so they are worth less.
static const double LOCAL_WEIGHT = 0.35;
static const double GLOBAL_WEIGHT = 0.25;
static const double NEAR_WEIGHT = 0.4;
static const double REPEATED_STEP_SHARE = 0.5;
static const double SYMBOL_COST = 0.01;

Examiner examiner_new(Arena *arena, const Ground *ground, const Site *site, Damage damage, Random random) {
    uint64_t faults = damage == DAMAGE_MIXED ? MOST_RUNS : 0;
    for (uint32_t key = 0; key < site->column->keys.count && faults < MOST_RUNS; key++)
        faults += faults_at_most(site->column, key, damage);
    return (Examiner){.ground = ground,
                      .site = site,
                      .damage = damage,
                      .mutation = mutation_new(arena, ground),
                      .random = random,
                      .runs = (unsigned)CLAMP(faults, FEWEST_RUNS, MOST_RUNS)};
}

void examiner_clear(Examiner *examiner) {
    hash_bag_free(&examiner->seen);
    hash_bag_free(&examiner->taken);
}

static void run_once(Examiner *examiner, const Program *program, Random *random, Harvest *harvest) {
    Mutant mutant;
    const Yield yield = program_run(program, NULL, examiner->mutation, examiner->site, random, &mutant);
    harvest->runs++;
    harvest->ill_formed += yield == YIELD_ILL_FORMED || yield == YIELD_OVERRUN;
    if (yield != YIELD_MUTANT || mutation_damage(examiner->mutation) != examiner->damage)
        return;
    const uint64_t hash = mutant_hash(&mutant);
    if (hash_bag_add(&examiner->seen, hash))
        return;
    const double worth = LOCAL_WEIGHT + (hash_bag_count(&examiner->taken, hash) ? 0 : GLOBAL_WEIGHT) +
                         (ground_is_near(examiner->ground, &mutant) ? NEAR_WEIGHT : 0);
    const uint32_t fewest = examiner->damage == DAMAGE_MIXED ? 2 : 1;
    harvest->distinct++;
    harvest->worth += examiner->mutation->changes > fewest ? worth * REPEATED_STEP_SHARE : worth;
}

Harvest examiner_harvest(Examiner *examiner, const Program *program, unsigned runs) {
    Random random = examiner->random;
    Harvest harvest = {0};
    hash_bag_clear(&examiner->seen);
    while (harvest.runs < runs)
        run_once(examiner, program, &random, &harvest);
    return harvest;
}

double examiner_fitness(Examiner *examiner, const Program *program) {
    Random random = examiner->random;
    Harvest harvest = {0};
    hash_bag_clear(&examiner->seen);
    while (harvest.runs < examiner->runs && !harvest.ill_formed &&
           (harvest.distinct || harvest.runs < PATIENCE))
        run_once(examiner, program, &random, &harvest);
    const double kept = 1 - SYMBOL_COST * program->length - program_penalty(program);
    return harvest.ill_formed || kept < 0 ? 0 : kept * harvest.worth / examiner->runs;
}

void examiner_take(Examiner *examiner, const Program *program) {
    Random random = examiner->random;
    random = random_stream(random_next(&random), program_hash(program));
    Mutant mutant;
    for (unsigned run = 0; run < TAKING_RUNS; run++)
        if (program_run(program, NULL, examiner->mutation, examiner->site, &random, &mutant) == YIELD_MUTANT)
            hash_bag_add(&examiner->taken, mutant_hash(&mutant));
}
