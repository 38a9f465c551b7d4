// A method builds a few complete suites and keeps the shortest. The conditions of each method are met by the
// suites of the one before it, so those compete too. How many are built depends on the machine's size alone.
#include "engine/suites/methods/builders.h"

#include <math.h>

enum {
    SMALL_SUITE = 1000000, // inputs; below it, building a suite to learn its size costs little
    EFFORT = 6000000,      // steps for all tries of one construction
    SEED_EFFORT = 150000,  // pairs of states × inputs × seeds, for the choice of identifiers
    MOST_SEEDS = 12,
    MOST_H_TRIES = 24,
    MOST_CONVERGENT_TRIES = 120,
};

typedef struct Shortest {
    Trie *tests;
    size_t total;
} Shortest;

static void compete(Shortest *shortest, Trie *tests) {
    const size_t total = trie_total(tests);
    if (shortest->tests && shortest->total <= total) {
        trie_free(tests);
        return;
    }
    if (shortest->tests)
        trie_free(shortest->tests);
    *shortest = (Shortest){tests, total};
}

static const Identifiers *cheapest(const Survey *survey, const Identifiers *choices) {
    const Identifiers *best = choices;
    for (const Identifiers *choice = choices; choice < choices + SHARING_COUNT; choice++)
        if (identifiers_cost(survey, choice) < identifiers_cost(survey, best))
            best = choice;
    return best;
}

// With one input every method comes to one test, which needs no recursion however many states are extra.
static Trie *single_test(const Survey *survey) {
    const Mealy *machine = survey->machine;
    Trie *tests = trie_new();
    const size_t length = (size_t)machine->states + survey->extra_states + survey->longest_split;
    while (machine->inputs && tests->count <= length)
        trie_step(tests, tests->count - 1, 0);
    return tests;
}

// The likeliest tactics come first, as a large machine gets only those.
static Tactics tactics_for(const Identifiers *choices, uint32_t try) {
    static const uint32_t THRIFT[] = {4, 1, 32};
    const uint32_t sharing = try % (SHARING_COUNT + 1), round = try / (SHARING_COUNT + 1);
    return (Tactics){.identifiers = sharing < SHARING_COUNT ? &choices[sharing] : NULL,
                     .thrift = THRIFT[round % G_N_ELEMENTS(THRIFT)],
                     .sparing = round % 2,
                     .seed = try + try / MOST_H_TRIES};
}

static uint32_t affordable(const Survey *survey, uint32_t most) {
    const double steps = survey->frontier_size * (survey->machine->states + 4 * survey->lead);
    return (uint32_t)CLAMP(EFFORT / steps, 1, most);
}

// The cost model does not see where words overlap in the tree, so small suites are built and compared.
// Returns the choices that gave the shortest.
static const Identifiers *compete_wp(Arena *arena, const Survey *survey, Shortest *shortest) {
    const Mealy *machine = survey->machine;
    const size_t seeds = SEED_EFFORT / (mealy_at(machine, machine->states, 0) * machine->states);
    const Identifiers *winner = NULL;
    for (uint32_t seed = 0;
         !seed || (seed < MIN(seeds, MIN(machine->inputs, MOST_SEEDS)) && shortest->total < SMALL_SUITE);
         seed++) {
        const Identifiers *choices = identifiers_choose(arena, survey, seed),
                          *likely = cheapest(survey, choices);
        const size_t before = shortest->total;
        compete(shortest, suite_w(survey, likely));
        for (const Identifiers *choice = choices; choice < choices + SHARING_COUNT; choice++)
            if (choice != likely && shortest->total < SMALL_SUITE)
                compete(shortest, suite_w(survey, choice));
        if (!seed || shortest->total < before)
            winner = choices;
    }
    return winner;
}

static Trie *build(Arena *arena, const Survey *survey, Method method) {
    if (survey->machine->inputs < 2)
        return single_test(survey);
    if (method == METHOD_W) {
        const Identifiers uniform = identifiers_uniform(arena, survey);
        return suite_w(survey, &uniform);
    }
    Shortest shortest = {0};
    const Identifiers *choices = compete_wp(arena, survey, &shortest);
    for (uint32_t try = 0; method >= METHOD_H && try < affordable(survey, MOST_H_TRIES); try++)
        compete(&shortest, suite_h(survey, tactics_for(choices, try)));
    for (uint32_t try = 0; method == METHOD_BEST && try < affordable(survey, MOST_CONVERGENT_TRIES); try++)
        compete(&shortest, suite_convergent(survey, tactics_for(choices, try)));
    return shortest.tests;
}

Words words_complete(Arena *arena, const Mealy *minimal, Method method, unsigned extra_states) {
    g_autoptr(Arena) scratch = arena_new();
    g_autoptr(Trie) tests = build(scratch, survey_new(scratch, minimal, extra_states), method);
    return trie_words(arena, tests);
}

double words_estimate(const Mealy *minimal, Method method, unsigned extra_states) {
    g_autoptr(Arena) scratch = arena_new();
    const Survey *survey = survey_new(scratch, minimal, extra_states);
    if (minimal->inputs < 2)
        return minimal->inputs * ((double)minimal->states + extra_states + survey->longest_split);
    // The survey's own figures stop growing after a few steps.
    const double frontier =
        (minimal->states * (minimal->inputs - 1.0) + 1) * pow(minimal->inputs, extra_states);
    const double scale = frontier / survey->frontier_size;
    if (method == METHOD_W) {
        const Identifiers uniform = identifiers_uniform(scratch, survey);
        return scale * identifiers_cost(survey, &uniform);
    }
    const double wp =
        scale * identifiers_cost(survey, cheapest(survey, identifiers_choose(scratch, survey, 0)));
    return method == METHOD_BEST ? 0.7 * wp : wp; // what chaining typically leaves
}
