// Genetic programming over mutators. The caller scores each generation, and the population breeds the next:
// by crossover and mutation within the grammar, and by drawing from a prototype tree that follows the best.
#pragma once

#include "gp/prototype.h"

typedef struct Individual {
    Program program;
    double fitness; // not negative
} Individual;

typedef struct Population {
    Individual *members;
    size_t size;
    Prototype *prototype;
    Random random;
    Individual *parents; // scratch
} Population;

// Starts as the paper does, mostly from `pick dom` and `pick img`. The arena owns it.
Population *population_new(Arena *arena, size_t size, Prototype *prototype, Random random);
const Individual *population_best(const Population *population); // of equals, the shortest
// Every member must have its fitness. The best stays, as the first.
void population_breed(Population *population);

// Cov(length, fitness) / Var(length), after Poli and McPhee: taking this much from fitness for each symbol
// holds the mean length steady.
double population_parsimony(const Population *population);
// What a program loses for having more than two transformers.
double program_penalty(const Program *program);

typedef double Fitness(const Program *program, void *data);
// Drops every part whose loss costs no more fitness than luck might.
Individual program_prune(Individual individual, Fitness *fitness, void *data);
