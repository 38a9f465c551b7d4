// A column's mutators take turns, one run each, so that none crowds out the others. A mutator retires when it
// has long made nothing that a row still takes.
#include "engine/rating/sampled.h"

#include "base/hash.h"
#include "engine/rating/statistics.h"
#include "gp/interpreter.h"
#include "gp/notation.h"

enum { FEWEST_MUTANTS = 1000, MOST_MUTANTS = 5000, TEST_EVERY = 250, PATIENCE = 2000 };

typedef struct Sampling {
    const Rater *rater;
    const Ground *ground;
    const Library *library;
    Figures *figures;
} Sampling;

typedef struct Runner {
    const Mutator *mutator;
    Random random;
    unsigned idle;
} Runner;

typedef struct Sampler {
    Trial *trial;
    Figure *rows;
    HashBag seen;
    Random random; // for the convergence test
    uint64_t audit_stride;
} Sampler;

// Whether the mutant was new to a row that is still open.
static bool take(Sampler *sampler, const Mutant *mutant, Damage damage) {
    Figure *row = &sampler->rows[damage];
    if (row->stop != STOP_EXHAUSTED || hash_bag_add(&sampler->seen, hash_mix(mutant_hash(mutant), damage)))
        return false;
    if (!trial_judge(sampler->trial, mutant, row->tally, sampler->audit_stride) && !row->survivor.count)
        row->survivor = mutant_copy(sampler->trial->arena, mutant);
    const uint32_t mutants = (uint32_t)row->tally->mutants;
    if (mutants >= FEWEST_MUTANTS && mutants % TEST_EVERY == 0 &&
        verdicts_converged((uint32_t)row->tally->detected, mutants, &sampler->random))
        row->stop = STOP_CONVERGED;
    else if (mutants == MOST_MUTANTS)
        row->stop = STOP_LIMIT;
    return true;
}

static GArray *runners_for(Arena *arena, const Sampling *sampling, const Column *column, uint64_t identity) {
    GArray *runners = arena_vector(arena, sizeof(Runner));
    for (guint i = 0; i < sampling->library->mutators->len; i++) {
        const Mutator *mutator = library_mutator(sampling->library, i);
        if (!mutator_serves(mutator, column))
            continue;
        const uint64_t stream = hash_text(identity, program_text(arena, &mutator->program));
        const Runner runner = {mutator, random_stream(sampling->rater->seed, stream), 0};
        g_array_append_val(runners, runner);
    }
    return runners;
}

static void work(Trial *trial, size_t item, void *data) {
    const Sampling *sampling = data;
    g_autoptr(Arena) arena = arena_new();
    const Site *site = sampling->ground->sites->pdata[item];
    const uint64_t identity = hash_text(hash_text(0, "sample"), site->column->name);
    GArray *runners = runners_for(arena, sampling, site->column, identity);
    Mutation *mutation = mutation_new(arena, sampling->ground);
    Sampler sampler = {.trial = trial,
                       .rows = sampling->figures[site->column->index],
                       .random = random_stream(sampling->rater->seed, identity),
                       .audit_stride = audit_stride(sampling->rater->audit, FEWEST_MUTANTS)};
    for (Damage damage = 0; damage < DAMAGE_COUNT; damage++)
        sampler.rows[damage].tally = tally_new(trial->arena, trial->panel->checks);
    while (runners->len) {
        for (guint i = runners->len; i-- > 0;) {
            Runner *runner = &g_array_index(runners, Runner, i);
            Mutant mutant;
            const Yield yield = program_run(&runner->mutator->program, runner->mutator->compiled, mutation,
                                            site, &runner->random, &mutant);
            if (yield == YIELD_MUTANT && take(&sampler, &mutant, mutation_damage(mutation)))
                runner->idle = 0;
            else if (++runner->idle == PATIENCE)
                g_array_remove_index(runners, i);
        }
    }
    hash_bag_free(&sampler.seen);
    progress_advance(trial->progress, 1);
}

Figures *rate_by_sampling(const Rater *rater, const Ground *ground, const Library *library,
                          Diagnostics *diagnostics) {
    Arena *arena = rater->dataset->arena;
    Sampling sampling = {rater, ground, library, ARENA_ARRAY(arena, Figures, rater->dataset->columns->len)};
    const Campaign campaign = {rater->panel,       rater->jobs,        rater->seed, "sampling",
                               ground->sites->len, ground->sites->len, work,        &sampling};
    return campaign_run(arena, &campaign, diagnostics) ? sampling.figures : NULL;
}
