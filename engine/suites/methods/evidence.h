// The tests so far, and what an implementation that passes them is known to do.
//
// A fact stands for all words that are proved to take such an implementation to one and the same state. Facts
// form a tree like that of the tests, except that a transition once proved leads back to a word of the state
// cover, a base fact. A word that follows one of a fact's words in some test counts for them all, so it can
// be added wherever that is cheapest, often at the end of a test.
#pragma once

#include "engine/suites/methods/survey.h"
#include "engine/suites/methods/trie.h"

typedef struct Fact {
    uint32_t state;
    uint32_t same;    // the fact itself, or the base fact that it was proved to be
    uint32_t gate;    // the first fact outside the base on the way here
    uint32_t ending;  // the last node of a test that ends here, or TRIE_NONE
    uint32_t waiting; // for a gate, how many tests end at or behind it
    bool identified;  // it is separated from the base facts of all other states
    bool listed;      // among the gates
} Fact;

typedef struct Route {
    uint32_t length; // over proved transitions
    uint32_t input;  // the first
} Route;

// The cheapest way to have a test end at a base fact.
typedef struct Approach {
    uint32_t cost;
    uint32_t from; // the base fact where a test is taken up, or TRIE_NONE to start a new one
    uint64_t version;
} Approach;

// Base facts come first, and have the same numbers as their words in `tests`.
typedef struct Evidence {
    const Survey *survey;
    uint32_t states;
    Trie *tests;
    Trie *tree; // of facts
    GArray *facts;
    GArray *endings; // for each node of `tests` that ends one, the next that ends at the same fact
    GArray *gates;   // those that tests have waited behind
    uint32_t *base;  // of each state
    Route *routes;   // from each base fact to each
    Approach *approaches;
    uint64_t version; // changes whenever an approach may
} Evidence;

Evidence *evidence_new(Arena *arena, const Survey *survey); // holds the state cover
Trie *evidence_finish(Evidence *evidence);                  // hands over the tests

// Valid until a fact is added.
static inline Fact *evidence_fact(const Evidence *evidence, uint32_t fact) {
    return &g_array_index(evidence->facts, Fact, fact);
}

static inline bool evidence_is_base(const Evidence *evidence, uint32_t fact) {
    return fact < evidence->states;
}

// TRIE_NONE if no test has the input there.
static inline uint32_t evidence_after(const Evidence *evidence, uint32_t fact, uint32_t input) {
    const uint32_t child = trie_find(evidence->tree, fact, input);
    return child == TRIE_NONE ? child : evidence_fact(evidence, child)->same;
}

uint32_t evidence_cost(Evidence *evidence, uint32_t fact); // in inputs, of having a test end at the fact
// Sees that the tests have the word after the fact, and returns the fact that it leads to.
uint32_t evidence_add(Evidence *evidence, uint32_t fact, Word word);
// Records the proof that a gate is the base fact of its state.
void evidence_merge(Evidence *evidence, uint32_t gate);
