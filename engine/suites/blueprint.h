// What a suite is generated from, a Mealy machine or a model, and the making of suites from it.
#pragma once

#include "engine/suites/methods/methods.h"
#include "engine/suites/model/abstraction.h"
#include "engine/suites/suite.h"

// The first four are the paper's. The last is not offered: it is random testing of the fourth's size.
typedef enum Strategy {
    STRATEGY_FIXED,
    STRATEGY_MEMBERS,
    STRATEGY_BOUNDARY,
    STRATEGY_REFINED,
    STRATEGY_RANDOM,
    STRATEGY_RANDOM_REFINED,
    STRATEGY_COUNT
} Strategy;

typedef struct Recipe {
    Method method;
    unsigned extra_states;
    Strategy strategy;
    uint64_t seed;
    uint64_t most_steps;
} Recipe;

const char *method_name(Method method);
const char *strategy_name(Strategy strategy);

// Its arena owns it. It remembers its refined partition, so it is for one thread at a time.
typedef struct Blueprint {
    Arena *arena;
    const char *name;
    const Source *source;
    const Mealy *machine;           // as it was read or abstracted
    const Abstraction *abstraction; // NULL for a Mealy machine
    json_t *table;                  // of a route, or NULL
    GArray *pieces;
} Blueprint;

// Both are NULL after an error. A file is a Mealy machine or a model, by its name.
Blueprint *blueprint_read(Arena *arena, FileName file, Diagnostics *diagnostics);
Blueprint *blueprint_of_route(Arena *arena, const json_t *tables, const json_t *table,
                              Diagnostics *diagnostics);

// Whether the suite has just the ports of the model, or just the inputs of the machine. For a machine, it
// first gets any symbols that it lacks.
bool blueprint_adopt(const Blueprint *blueprint, Suite *suite);
// Fills in the outputs of a suite with such ports.
void blueprint_answer(const Blueprint *blueprint, Suite *suite);

static inline bool strategy_is_refined(Strategy strategy) {
    return strategy == STRATEGY_REFINED || strategy == STRATEGY_RANDOM_REFINED;
}

void blueprint_refine(Blueprint *blueprint); // now, and not when a suite first needs the pieces

// NULL after an error, such as too large a suite. If given, `facts` gets the recipe and the sizes.
Suite *blueprint_suite(Arena *arena, Blueprint *blueprint, const Recipe *recipe, json_t *facts,
                       Diagnostics *diagnostics);
