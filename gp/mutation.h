// One run of a mutator: the cell in hand, the cells changed so far, and scratch for sets. The interpreter and
// compiled code both work on this, and on nothing else. A thread reuses one for all its runs.
#pragma once

#include "base/random.h"
#include "gp/site.h"
#include "gp/transformers.h"

// Hops may visit this many elements in one run. It stands in for a time limit, so that results repeat.
enum { STEP_LIMIT = 8192 };

// Steps that leave the cell in hand. The operand is a value for REACH_MOVE, and otherwise a key or nothing.
typedef enum Reach {
    REACH_MOVE,
    REACH_FLIP,
    REACH_MIRROR,
    REACH_EVERYWHERE,
    REACH_EXCHANGE,
    REACH_COPY,
    REACH_EXCHANGE_ROW,
    REACH_COPY_ROW,
    REACH_AT,
    REACH_ACROSS,
    REACH_FOLLOW,
} Reach;

typedef struct Opened {
    const Site *site;
    uint32_t key;
    Draft draft;
} Opened;

typedef struct Mutation {
    const Site *site;
    uint32_t key;
    Draft *draft;     // NULL until a key is picked
    uint32_t it;      // the value that the last step chose
    uint32_t it_pool; // 0 before there is one
    uint32_t kinds;   // a bit for each Damage that a step has done
    uint32_t changes; // steps that did any
    uint32_t steps;
    uint32_t stamp;
    uint32_t *marks;   // for each element, the stamp of the last hop that met it
    uint32_t *scratch; // a hop writes from `steps` on, and takes a step for each element that it writes
    Random *random;
    // For compiled code, which is linked to nothing.
    uint32_t (*below)(Random *random, uint32_t bound);
    void (*reach)(struct Mutation *mutation, Reach reach, uint32_t operand);
    Opened *opened;
    uint32_t count;
    uint32_t capacity;
    Edit *edits;
} Mutation;

typedef void MutatorFunction(Mutation *mutation);

Mutation *mutation_new(Arena *arena, const Ground *ground);
void mutation_begin(Mutation *mutation, const Site *site, Random *random);

typedef enum Yield { YIELD_MUTANT, YIELD_NOTHING, YIELD_ILL_FORMED, YIELD_OVERRUN } Yield;

// The mutant, whose edits are sorted by column and key, lasts until the next run begins.
Yield mutation_end(Mutation *mutation, Mutant *mutant);
Damage mutation_damage(const Mutation *mutation);

// The draft of any cell. Past the limit on cells it is a spare one, and the run has overrun.
Draft *mutation_open(Mutation *mutation, const Site *site, uint32_t key);
void mutation_reach(Mutation *mutation, Reach reach, uint32_t operand);

static inline void mutation_count(Mutation *mutation, bool changed, Damage damage) {
    mutation->kinds |= (uint32_t)changed << damage;
    mutation->changes += changed;
}

static inline void mutation_choose(Mutation *mutation, uint32_t value) {
    mutation->it = value;
    mutation->it_pool = mutation->site->pools[SIDE_VALUES];
}
