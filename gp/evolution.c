#include "gp/evolution.h"

#include "gp/faults.h"
#include "gp/fitness.h"
#include "gp/notation.h"
#include "gp/population.h"

enum { POPULATION = 40, MOST_GENERATIONS = 40, STALLED_GENERATIONS = 8, LESSONS = 20 };
static const double LESSON_RATE = 0.15;

// For a column so tightly declared that no program is always well-formed. Their bad mutants are dropped.
static const char *const PLAIN[DAMAGE_COUNT][MUTATORS_PER_KIND] = {
    [DAMAGE_REPLACE] = {"pick img mutate img all", "pick dom mutate img unused"},
    [DAMAGE_ADD] = {"pick dom add all", "pick dom add unused"},
    [DAMAGE_REMOVE] = {"pick img remove img", "pick dom remove rnd"},
    [DAMAGE_SWAP] = {"pick img swap rnd rnd", "pick dom swap 0 rnd"},
    [DAMAGE_EXCLUDE] = {"pick dom exclude", "pick img exclude"},
    [DAMAGE_INSERT] = {"pick empty insert all", "pick empty insert unused"},
    [DAMAGE_MIXED] = {"pick img remove img add all", "pick dom exclude insert all"},
};

bool niche_exists(const Column *column, Damage damage) {
    return faults_exist(column, damage == DAMAGE_MIXED ? DAMAGE_REPLACE : damage);
}

typedef struct Breeder {
    Arena *arena;
    Examiner *examiner;
    GHashTable *scores; // of Individual, by program
    GArray *tried;      // the same, in the order in which they came
    const Mutator *chosen;
    size_t count;
} Breeder;

static guint hash_individual(const void *individual) {
    return (guint)program_hash(&((const Individual *)individual)->program);
}

static gboolean same_program(const void *a, const void *b) {
    return program_equal(&((const Individual *)a)->program, &((const Individual *)b)->program);
}

static bool was_chosen(const Breeder *breeder, const Program *program) {
    for (size_t i = 0; i < breeder->count; i++)
        if (program_equal(&breeder->chosen[i].program, program))
            return true;
    return false;
}

static double score(const Program *program, void *data) {
    const Breeder *breeder = data;
    Individual wanted = {*program, 0};
    const Individual *known = g_hash_table_lookup(breeder->scores, &wanted);
    if (known)
        return known->fitness;
    if (program_transformers(program))
        wanted.fitness = examiner_fitness(breeder->examiner, program);
    g_hash_table_add(breeder->scores, arena_copy(breeder->arena, &wanted, sizeof wanted));
    g_array_append_val(breeder->tried, wanted);
    return wanted.fitness;
}

static int fitter_first(const void *a, const void *b) {
    const double difference = ((const Individual *)a)->fitness - ((const Individual *)b)->fitness;
    return (difference < 0) - (difference > 0);
}

// The best that is, once pruned, not one of those chosen before.
static Individual best_new(Breeder *breeder) {
    g_autoptr(GArray) ranked = g_array_copy(breeder->tried);
    g_array_sort(ranked, fitter_first);
    for (guint i = 0; i < ranked->len && g_array_index(ranked, Individual, i).fitness > 0; i++) {
        const Individual pruned = program_prune(g_array_index(ranked, Individual, i), score, breeder);
        if (!was_chosen(breeder, &pruned.program))
            return pruned;
    }
    return (Individual){0};
}

static Individual breed_best(Breeder *breeder, Prototype *prototype, Random random) {
    Population *population = population_new(breeder->arena, POPULATION, prototype, random);
    Individual best = {0};
    for (unsigned generation = 0, stalled = 0; generation < MOST_GENERATIONS && stalled < STALLED_GENERATIONS;
         generation++) {
        if (generation)
            population_breed(population);
        for (size_t i = 0; i < population->size; i++)
            population->members[i].fitness = score(&population->members[i].program, breeder);
        const Individual *leader = population_best(population);
        stalled = leader->fitness > best.fitness || leader->fitness <= 0 ? 0 : stalled + 1;
        best = *leader;
    }
    return best_new(breeder);
}

// The prototype learns first from other columns' mutators of the kind, and last, so most, from this column's.
static void teach(Prototype *prototype, const Library *earlier, const Niche *niche) {
    for (int own = 0; earlier && own < 2; own++) {
        for (guint i = 0, lessons = 0; i < earlier->mutators->len && lessons < LESSONS; i++) {
            const Mutator *mutator = library_mutator(earlier, i);
            if ((mutator->damage == niche->damage || mutator->damage == DAMAGE_COUNT) &&
                mutator_serves(mutator, niche->site->column) == own) {
                prototype_learn(prototype, &mutator->program, LESSON_RATE);
                lessons++;
            }
        }
    }
}

static Program plain_program(const Breeder *breeder, Damage damage) {
    const Program first = program_of(PLAIN[damage][0]);
    return was_chosen(breeder, &first) ? program_of(PLAIN[damage][1]) : first;
}

static void evolve_niche(const Evolution *evolution, const Niche *niche, Mutator *chosen) {
    g_autoptr(Arena) arena = arena_new();
    const char *name = niche->site->column->name;
    const uint64_t identity = hash_text(hash_text(niche->damage, "evolve"), name);
    g_auto(Examiner) examiner =
        examiner_new(arena, niche->ground, niche->site, niche->damage, hash_mix(identity, evolution->seed));
    Prototype *prototype = prototype_new(arena, false);
    teach(prototype, evolution->earlier, niche);
    for (size_t count = 0; count < MUTATORS_PER_KIND; count++) {
        g_autoptr(GHashTable) scores = g_hash_table_new(hash_individual, same_program);
        Breeder breeder = {arena, &examiner, scores, arena_vector(arena, sizeof(Individual)), chosen, count};
        Individual best =
            breed_best(&breeder, prototype, random_stream(evolution->seed, hash_mix(identity, count)));
        if (best.fitness <= 0)
            best.program = plain_program(&breeder, niche->damage);
        chosen[count] = (Mutator){.column = name,
                                  .damage = niche->damage,
                                  .program = best.program,
                                  .fitness = best.fitness,
                                  .tried = breeder.tried->len};
        examiner_take(&examiner, &best.program);
    }
}

void evolve_niches(const Evolution *evolution, const GArray *niches, Library *library) {

    const guint first = library->mutators->len;
    g_array_set_size(library->mutators, first + niches->len * MUTATORS_PER_KIND);
#pragma omp parallel for schedule(dynamic) num_threads((int)evolution->jobs)
    for (guint i = 0; i < niches->len; i++) {
        evolve_niche(evolution, &g_array_index(niches, Niche, i),
                     library_mutator(library, first + i * MUTATORS_PER_KIND));
        progress_advance(evolution->progress, 1);
    }
}
