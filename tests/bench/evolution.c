// Evolved mutators beside randomly drawn programs, and beside the best of as many random programs as
// evolution scored. Each is measured on streams that it was not chosen on.
#include "gp/evolution.h"
#include "gp/fitness.h"
#include "gp/prototype.h"
#include "tests/bench/bench.h"

enum { SEEDS = 5, DRAWN = 20, RUNS = 100 };

typedef struct Score {
    const char *name;
    double runs;
    double distinct;
    double near;
    double symbols;
    double programs;
} Score;

// A mutant of any kind counts, as a random program aims at none.
static void measure(Score *score, const Niche *niche, const Program *program, uint64_t seed) {
    g_autoptr(Arena) arena = arena_new();
    g_auto(Examiner) examiner = examiner_new(arena, niche->ground, niche->site, niche->damage, ~seed);
    for (examiner.damage = 0; examiner.damage < DAMAGE_COUNT; examiner.damage++) {
        const Harvest harvest = examiner_harvest(&examiner, program, RUNS);
        score->distinct += harvest.distinct;
        score->near += harvest.near;
    }
    score->runs += RUNS;
    score->symbols += program->length;
    score->programs++;
}

static void compare(Score scores[3], const Niche *niche, const Mutator *evolved, Random *random,
                    uint64_t seed) {
    g_autoptr(Arena) arena = arena_new();
    g_auto(Examiner) examiner = examiner_new(arena, niche->ground, niche->site, niche->damage, seed);
    Prototype *prototype = prototype_new(arena, false);
    Program best = {0};
    double fittest = -1;
    for (unsigned i = 0; i < evolved->tried; i++) {
        const Program program = prototype_draw(prototype, random);
        const double fitness = examiner_fitness(&examiner, &program);
        if (i < DRAWN)
            measure(&scores[0], niche, &program, seed);
        best = fitness > fittest ? program : best;
        fittest = MAX(fitness, fittest);
    }
    measure(&scores[1], niche, &best, seed);
    measure(&scores[2], niche, &evolved->program, seed);
}

int main(int count G_GNUC_UNUSED, char **words) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Ground *ground =
        ((const Station *)bench_open(arena, words + 1, NEED_SUBJECT, diagnostics)->stations->pdata[0])
            ->ground;
    GArray *niches = arena_vector(arena, sizeof(Niche));
    for (guint i = 0; i < ground->sites->len * DAMAGE_COUNT; i++) {
        const Niche niche = {ground, ground->sites->pdata[i / DAMAGE_COUNT], i % DAMAGE_COUNT};
        if (niche_exists(niche.site->column, niche.damage))
            g_array_append_val(niches, niche);
    }
    Score scores[] = {{"random program"}, {"best of as many random"}, {"evolved"}};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Library *library = library_new(arena);
        Random random = random_stream(seed, 0);
        evolve_niches(&(Evolution){seed, g_get_num_processors(), NULL}, niches, library);
        for (guint i = 0; i < niches->len; i++)
            compare(scores, &g_array_index(niches, Niche, i), library_mutator(library, i * MUTATORS_PER_KIND),
                    &random, seed);
    }
    printf("Share of %d runs that make a well-formed, distinct mutant; %u columns and kinds, %d seeds\n",
           RUNS, niches->len, SEEDS);
    printf("%-24s %9s %12s %8s\n", "", "distinct", "near misses", "symbols");
    for (const Score *score = scores; score < scores + G_N_ELEMENTS(scores); score++)
        printf("%-24s %8.1f%% %11.1f%% %8.1f\n", score->name, 100 * score->distinct / score->runs,
               100 * score->near / score->runs, score->symbols / score->programs);
    return 0;
}
