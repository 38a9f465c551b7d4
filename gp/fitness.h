// How good a mutator is for rating one column against one kind. No rule has a say in this.
#pragma once

#include "base/hash.h"
#include "gp/interpreter.h"

// What some runs of a program made.
typedef struct Harvest {
    unsigned runs;
    unsigned ill_formed;
    unsigned distinct; // well-formed, of the wanted kind, and unlike the others from these runs
    unsigned near;     // of those, near misses
    double worth;      // of those, from 0 to 1 each
} Harvest;

typedef struct Examiner {
    const Ground *ground;
    const Site *site;
    Damage damage;
    Mutation *mutation;
    uint64_t seed; // every program gets the same, so that equal behaviour has equal fitness
    unsigned runs;
    HashBag seen;
    HashBag taken; // by the mutators that were chosen before
} Examiner;

Examiner examiner_new(Arena *arena, const Ground *ground, const Site *site, Damage damage, uint64_t seed);
void examiner_clear(Examiner *examiner);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Examiner, examiner_clear)

Harvest examiner_harvest(Examiner *examiner, const Program *program, unsigned runs); // makes every run
// 0 if any run breaks the column's kind or passes the step limit; at most 1.
double examiner_fitness(Examiner *examiner, const Program *program);
// From now on, this program's mutants are not new.
void examiner_take(Examiner *examiner, const Program *program);
