#include "gp/hunt.h"

#include "base/hash.h"
#include "gp/faults.h"
#include "gp/notation.h"
#include "gp/population.h"

#include <math.h>

enum { BRED = 40, MUTANTS_PER_TURN = 16, RUNS_PER_TURN = 32, BARREN_TURNS = 8, BARREN_GENERATIONS = 25 };
static const double SYMBOL_COST = 0.01;
static const double FORGETTING = 0.03;

// The compound slips that people are known to make. They join each generation while they make anything new.
static const char *const SLIPS[] = {
    "pick img move img",
    "pick dom flip",
    "pick img remove img mirror",
    "pick dom add c-hop img mirror",
    "pick dom add all mirror",
    "pick img mutate img l-hop it mirror",
    "pick dom exchange-row c-hop key",
    "pick dom exchange-row l-hop key",
    "pick dom exchange-row r-hop key",
    "pick dom exchange-row dom",
    "pick dom copy-row c-hop key",
    "pick dom copy-row r-hop key",
    "pick dom exchange c-hop key",
    "pick dom exchange l-hop key",
    "pick dom exchange dom",
    "pick dom copy c-hop key",
    "pick dom copy l-hop key",
    "pick img remove img at c-hop key add it",
    "pick img remove img at empty add it",
    "pick img remove img across remove it",
    "pick dom add l-hop img across add it",
    "pick img remove img across remove img",
    "pick dom exclude across exclude",
    "pick dom exclude across exclude across exclude",
    "pick img remove img follow remove it",
    "pick dom add l-hop img follow add it",
    "pick img remove img follow exclude",
    "pick img remove img everywhere",
    "pick img mutate img l-hop it everywhere",
    "pick img remove img remove img",
    "pick dom add l-hop img add l-hop img",
    "pick img mutate img l-hop img mutate img l-hop img",
    "pick img mutate img l-hop it across mutate img l-hop it",
    "pick img swap rnd rnd swap rnd rnd",
};

enum { SLIP_COUNT = G_N_ELEMENTS(SLIPS) };

typedef struct Hunter {
    const Hunt *hunt;
    Mutation *mutation;
    Random random;
    HashBag mutants;
    HashBag behaviours;
    double usual; // reward, of late
    bool spent;
} Hunter;

// The next mutant that is new and compound, within so many runs.
static bool next_mutant(Hunter *hunter, const Program *program, unsigned *runs, Mutant *mutant) {
    while (*runs) {
        --*runs;
        if (program_run(program, NULL, hunter->mutation, hunter->hunt->site, &hunter->random, mutant) ==
                YIELD_MUTANT &&
            !mutant_is_single_fault(mutant) && !hash_bag_add(&hunter->mutants, mutant_hash(mutant)))
            return true;
    }
    return false;
}

// A program's turn gives its fitness, which is 0 if it made nothing new. The turn goes on only while its
// mutants do better than those of late, so the budget goes where a hole is likeliest.
static double take_turn(Hunter *hunter, const Program *program, unsigned most) {
    double best = 0;
    double reward = INFINITY;
    unsigned runs = RUNS_PER_TURN;
    Mutant mutant;
    for (unsigned made = 0; made < most && reward > hunter->usual && !hunter->spent &&
                            next_mutant(hunter, program, &runs, &mutant);
         made++) {
        const Appraisal appraisal = hunter->hunt->appraise(&mutant, program, hunter->hunt->data);
        reward =
            appraisal.closeness / sqrt(sqrt(1.0 + hash_bag_add(&hunter->behaviours, appraisal.behaviour)));
        hunter->usual += (reward - hunter->usual) * FORGETTING;
        hunter->spent = appraisal.last;
        best = MAX(best, reward);
    }
    return best * (1 - SYMBOL_COST * program->length) / (1 + program_penalty(program));
}

static void hunt_at_random(Hunter *hunter, Prototype *prototype) {
    for (unsigned barren = 0; !hunter->spent && barren < BRED * BARREN_GENERATIONS; barren++) {
        const Program program = prototype_draw(prototype, &hunter->random);
        if (take_turn(hunter, &program, 1) > 0)
            barren = 0;
    }
}

static void hunt_by_breeding(Hunter *hunter, Arena *arena, Prototype *prototype, Random random) {
    const size_t slips = hunter->hunt->tactic == TACTIC_FULL ? SLIP_COUNT : 0;
    Population *population = population_new(arena, slips + BRED, prototype, random);
    Program programs[SLIP_COUNT];
    unsigned barren[SLIP_COUNT] = {0};
    for (size_t i = 0; i < slips; i++)
        programs[i] = program_of(SLIPS[i]);
    for (unsigned generation = 0, idle = 0; !hunter->spent && idle < BARREN_GENERATIONS; generation++) {
        const size_t known = hunter->mutants.distinct;
        // From the back, where the slips are. The front has the best of the last generation.
        for (size_t i = 0; i < population->size; i++) {
            Individual *member = &population->members[population->size - 1 - i];
            const bool slip = i < slips && barren[i] < BARREN_TURNS;
            if (slip)
                member->program = programs[i];
            member->fitness = take_turn(hunter, &member->program, generation ? MUTANTS_PER_TURN : 1);
            if (slip)
                barren[i] = member->fitness > 0 ? 0 : barren[i] + 1;
        }
        idle = hunter->mutants.distinct > known ? 0 : idle + 1;
        population_breed(population);
    }
}

void hunt_run(const Hunt *hunt) {
    g_autoptr(Arena) arena = arena_new();
    const uint64_t identity = hash_text(hash_text(0, "hunt"), hunt->site->column->name);
    Hunter hunter = {.hunt = hunt,
                     .mutation = mutation_new(arena, hunt->ground),
                     .random = random_stream(hunt->seed, identity)};
    Prototype *prototype = prototype_new(arena, true);
    if (hunt->tactic == TACTIC_RANDOM)
        hunt_at_random(&hunter, prototype);
    else
        hunt_by_breeding(&hunter, arena, prototype, random_stream(hunt->seed, hash_mix(identity, 1)));
    hash_bag_free(&hunter.mutants);
    hash_bag_free(&hunter.behaviours);
}
