// A column's mutators take turns, one run each, so that none crowds out the others. A mutator retires when it
// has long made nothing that a row still takes.
#include "engine/rating/sampled.h"

#include "base/hash.h"
#include "engine/describe.h"
#include "engine/rating/statistics.h"
#include "gp/interpreter.h"
#include "gp/notation.h"
#include "reports/document.h"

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
    Word *touched; // columns
    Random random; // for the convergence test
    uint64_t audit_stride;
} Sampler;

// Whether the mutant was new to a row that is still open.
static bool take(Sampler *sampler, const Mutant *mutant, Damage damage) {
    Figure *row = &sampler->rows[damage];
    if (row->stop != STOP_EXHAUSTED || hash_bag_add(&sampler->seen, hash_mix(mutant_hash(mutant), damage)))
        return false;
    for (uint32_t i = 0; i < mutant->count; i++)
        bits_add(sampler->touched, mutant->edits[i].column->index);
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

// Adds their programs to the digest.
static GArray *runners_for(Arena *arena, const Sampling *sampling, const Column *column, uint64_t identity,
                           uint64_t *digest) {
    GArray *runners = arena_vector(arena, sizeof(Runner));
    for (guint i = 0; i < sampling->library->mutators->len; i++) {
        const Mutator *mutator = library_mutator(sampling->library, i);
        if (!mutator_serves(mutator, column))
            continue;
        const uint64_t stream = hash_text(identity, program_text(arena, &mutator->program));
        const Runner runner = {mutator, random_stream(sampling->rater->seed, stream), 0};
        g_array_append_val(runners, runner);
        *digest = hash_mix(*digest, stream);
    }
    return runners;
}

static void sample(Sampler *sampler, GArray *runners, Mutation *mutation, const Site *site) {
    while (runners->len) {
        for (guint i = runners->len; i-- > 0;) {
            Runner *runner = &g_array_index(runners, Runner, i);
            Mutant mutant;
            const Yield yield = program_run(&runner->mutator->program, runner->mutator->compiled, mutation,
                                            site, &runner->random, &mutant);
            if (yield == YIELD_MUTANT && take(sampler, &mutant, mutation_damage(mutation)))
                runner->idle = 0;
            else if (++runner->idle == PATIENCE)
                g_array_remove_index(runners, i);
        }
    }
    hash_bag_free(&sampler->seen);
}

// Which rules mattered is known only afterwards, so the result itself says which columns the mutants touched.
static json_t *pack_rows(Arena *arena, const Rater *rater, const Sampler *sampler) {
    const Cell checks = rater_checks(arena, rater, sampler->touched);
    json_t *columns = json_array(), *rows = json_array();
    BITS_EACH(index, sampler->touched, bits_words(rater->dataset->columns->len)) {
        json_array_append_new(columns, json_count(index));
    }
    for (const Figure *row = sampler->rows; row < sampler->rows + DAMAGE_COUNT; row++) {
        json_t *by_check = json_array();
        for (uint32_t i = 0; i < checks.count; i++)
            json_array_append_new(by_check, json_count(row->tally->by_check[checks.items[i]]));
        json_array_append_new(rows,
                              json_pack("[o, o, o, i, o, o]", json_count(row->tally->mutants),
                                        json_count(row->tally->detected), json_count(row->tally->audited),
                                        row->stop, by_check, mutant_pack(&row->survivor)));
    }
    return json_pack("{s:o, s:o, s:o}", "columns", columns, "judge",
                     json_count(rater_digest(rater, checks) >> 1), "rows", rows);
}

static bool unpack_rows(Arena *arena, const Rater *rater, const json_t *packed, const Sampler *sampler) {
    const Dataset *dataset = rater->dataset;
    Word *touched = ARENA_ARRAY(arena, Word, bits_words(dataset->columns->len));
    for (size_t i = 0; i < field_size(packed, "columns"); i++)
        bits_add(touched,
                 (uint32_t)json_integer_value(field_item(packed, "columns", i)) % dataset->columns->len);
    const Cell checks = rater_checks(arena, rater, touched);
    if (field_count(packed, "judge") != rater_digest(rater, checks) >> 1)
        return false;
    Figure rows[DAMAGE_COUNT] = {0};
    for (Damage damage = 0; damage < DAMAGE_COUNT; damage++) {
        json_int_t counts[3], stop = 0;
        json_t *by_check = NULL, *survivor = NULL;
        if (json_unpack((json_t *)field_item(packed, "rows", damage), "[I, I, I, I, o, o]", &counts[0],
                        &counts[1], &counts[2], &stop, &by_check, &survivor) ||
            (uint64_t)stop > STOP_LIMIT ||
            !mutant_unpack(sampler->trial->arena, dataset, survivor, &rows[damage].survivor))
            return false;
        Tally *tally = rows[damage].tally = tally_new(sampler->trial->arena, rater->panel->checks);
        *tally = (Tally){(uint64_t)counts[0], (uint64_t)counts[1], (uint64_t)counts[2], tally->by_check};
        for (uint32_t i = 0; i < checks.count; i++)
            tally->by_check[checks.items[i]] = (uint64_t)json_integer_value(json_array_get(by_check, i));
        rows[damage].stop = (Stop)stop;
    }
    memcpy(sampler->rows, rows, sizeof rows);
    return true;
}

static void work(Trial *trial, size_t item, void *data) {
    const Sampling *sampling = data;
    const Rater *rater = sampling->rater;
    g_autoptr(Arena) arena = arena_new();
    const Site *site = sampling->ground->sites->pdata[item];
    const uint64_t identity = hash_text(hash_text(0, "sample"), site->column->name);
    uint64_t digest = hash_mix(rater_digest(rater, (Cell){0}), identity);
    GArray *runners = runners_for(arena, sampling, site->column, identity, &digest);
    Sampler sampler = {.trial = trial,
                       .rows = sampling->figures[site->column->index],
                       .touched = ARENA_ARRAY(arena, Word, bits_words(rater->dataset->columns->len)),
                       .random = random_stream(rater->seed, identity),
                       .audit_stride = audit_stride(rater->audit, FEWEST_MUTANTS)};
    if (ledger_takes(rater->ledger, column_turn(site->column)) &&
        !unpack_rows(arena, rater, ledger_recall(rater->ledger, digest), &sampler)) {
        for (Damage damage = 0; damage < DAMAGE_COUNT; damage++)
            sampler.rows[damage].tally = tally_new(trial->arena, trial->panel->checks);
        sample(&sampler, runners, mutation_new(arena, sampling->ground), site);
        if (trial_is_sound(trial))
            ledger_enter(rater->ledger, digest, pack_rows(arena, rater, &sampler));
    }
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
