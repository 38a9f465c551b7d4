#include "gp/population.h"

#include <string.h>

enum { TOURNAMENT = 3, PLAIN_TRANSFORMERS = 2 };
static const double LEARNING_RATE = 0.2;
static const double DRAWN_SHARE = 0.3;
static const double CROSSED_SHARE = 0.3;
static const double NOISE = 0.04; // in a fitness, from the luck of its runs
static const double TRANSFORMER_PENALTY = 0.2;

Population *population_new(Arena *arena, size_t size, Prototype *prototype, Random random) {
    Population *population = ARENA_NEW(arena, Population);
    *population = (Population){ARENA_ARRAY(arena, Individual, size), size, prototype, random,
                               ARENA_ARRAY(arena, Individual, size)};
    const Program seeds[] = {{1, {symbol_find(SORT_KEYS, "dom")}}, {1, {symbol_find(SORT_KEYS, "img")}}};
    for (size_t i = 0; i < size; i++) {
        Program *program = &population->members[i].program;
        *program = prototype_draw(prototype, &population->random);
        if (i % 3 < G_N_ELEMENTS(seeds))
            program_graft(program, 1, &seeds[i % 3], 0);
    }
    return population;
}

static bool is_better(const Individual *a, const Individual *b) {
    return a->fitness > b->fitness || (a->fitness == b->fitness && a->program.length < b->program.length);
}

const Individual *population_best(const Population *population) {
    const Individual *best = population->members;
    for (size_t i = 1; i < population->size; i++)
        if (is_better(&population->members[i], best))
            best = &population->members[i];
    return best;
}

double population_parsimony(const Population *population) {
    double mean = 0;
    for (size_t i = 0; i < population->size; i++)
        mean += population->members[i].program.length / (double)population->size;
    double covariance = 0;
    double variance = 0;
    for (size_t i = 0; i < population->size; i++) {
        const double deviation = population->members[i].program.length - mean;
        covariance += deviation * population->members[i].fitness;
        variance += deviation * deviation;
    }
    return variance > 0.5 ? covariance / variance : 0;
}

double program_penalty(const Program *program) {
    const unsigned transformers = program_transformers(program);
    return transformers > PLAIN_TRANSFORMERS ? TRANSFORMER_PENALTY * (transformers - PLAIN_TRANSFORMERS) : 0;
}

static const Program *select_parent(Population *population) {
    const Individual *winner = NULL;
    for (int round = 0; round < TOURNAMENT; round++) {
        const Individual *rival =
            &population->parents[random_below(&population->random, (uint32_t)population->size)];
        winner = !winner || is_better(rival, winner) ? rival : winner;
    }
    return &winner->program;
}

static size_t any_position(const Program *program, Random *random) {
    return 1 + (size_t)random_below(random, program->length - 1U);
}

// A subtree gives way only to one of its own sort, so that every child is a program.
static void cross(Program *child, const Program *donor, Random *random) {
    const size_t at = any_position(child, random);
    size_t matches[LONGEST_PROGRAM];
    uint32_t count = 0;
    for (size_t i = 0; i < donor->length; i++)
        if (symbol_of(donor->genes[i])->sort == symbol_of(child->genes[at])->sort)
            matches[count++] = i;
    if (count)
        program_graft(child, at, donor, matches[random_below(random, count)]);
}

// Puts a new step before or after the body, or a hop around a set: the old subtree lives on inside the new.
static void extend(Population *population, Program *child, size_t at) {
    const Sort sort = symbol_of(child->genes[at])->sort;
    const Program before = *child;
    Random *random = &population->random;
    const Gene leaf = sort == SORT_BLOCK ? symbol_for(DO_SKIP) : symbol_find(sort, "img");
    const Program frame =
        sort == SORT_BLOCK
            ? (Program){3, {symbol_for(DO_SEQUENCE), leaf, leaf}}
            : (Program){2, {symbol_find(sort, random_below(random, 2) ? "l-hop" : "c-hop"), leaf}};
    if (!program_graft(child, at, &frame, 0))
        return;
    const bool first = sort != SORT_BLOCK || random_below(random, 2);
    if (sort == SORT_BLOCK)
        prototype_redraw(population->prototype, child, at + 1 + first, random);
    if (!program_graft(child, first ? at + 1 : program_skip(child, at + 1), &before, at))
        *child = before;
}

static void mutate(Population *population, Program *child) {
    const size_t at = any_position(child, &population->random);
    const Sort sort = symbol_of(child->genes[at])->sort;
    if (sort != SORT_CONDITION && sort != SORT_NUMBER && !random_below(&population->random, 3))
        extend(population, child, at);
    else
        prototype_redraw(population->prototype, child, at, &population->random);
}

void population_breed(Population *population) {
    const Individual best = *population_best(population);
    const double pressure = MAX(0, population_parsimony(population));
    if (best.fitness > 0)
        prototype_learn(population->prototype, &best.program, LEARNING_RATE);
    memcpy(population->parents, population->members, population->size * sizeof(Individual));
    for (size_t i = 0; i < population->size; i++)
        population->parents[i].fitness -= pressure * population->parents[i].program.length;
    population->members[0] = best;
    for (size_t i = 1; i < population->size; i++) {
        Program *child = &population->members[i].program;
        const double way = random_unit(&population->random);
        if (way < DRAWN_SHARE || best.fitness <= 0) {
            *child = prototype_draw(population->prototype, &population->random);
            continue;
        }
        *child = *select_parent(population);
        if (way < DRAWN_SHARE + CROSSED_SHARE)
            cross(child, select_parent(population), &population->random);
        else
            mutate(population, child);
    }
}

// Tries each subtree of the same sort within the one at `at` in its place.
static bool hoist(Individual *individual, size_t at, Fitness *fitness, void *data) {
    const Program *program = &individual->program;
    for (size_t inner = at + 1; inner < program_skip(program, at); inner++) {
        if (symbol_of(program->genes[inner])->sort != symbol_of(program->genes[at])->sort)
            continue;
        Individual smaller = *individual;
        program_graft(&smaller.program, at, program, inner);
        smaller.fitness = fitness(&smaller.program, data);
        if (smaller.fitness >= individual->fitness * (1 - NOISE)) {
            *individual = smaller;
            return true;
        }
    }
    return false;
}

Individual program_prune(Individual individual, Fitness *fitness, void *data) {
    for (size_t at = 1; at < individual.program.length;)
        at += !hoist(&individual, at, fitness, data);
    return individual;
}
