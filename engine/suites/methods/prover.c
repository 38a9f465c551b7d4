// The word that separates two facts is the one that adds the fewest inputs, as far as a bounded search finds:
// it follows what the tests already have after either fact, and ends with a shortest separating word.
#include "engine/suites/methods/prover.h"

#include <string.h>

enum { MOST_DEPTH = 48, MOST_VISITS = 400 };

// Where a word takes one of the two facts.
typedef struct Cursor {
    uint32_t fact; // TRIE_NONE once the word has left the evidence
    uint32_t state;
    uint32_t cost;
    uint32_t weight; // of an input
} Cursor;

typedef struct Search {
    const Prover *prover;
    uint32_t visits;
    uint32_t least; // the cost of the word found
    uint32_t length;
} Search;

Prover prover_new(Arena *arena, const Survey *survey, Tactics tactics) {
    return (Prover){.evidence = evidence_new(arena, survey),
                    .machine = survey->machine,
                    .tactics = tactics,
                    .rivals = ARENA_ARRAY(arena, uint32_t, survey->machine->states),
                    .path = ARENA_ARRAY(arena, uint32_t, MOST_DEPTH + survey->longest_split),
                    .found = ARENA_ARRAY(arena, uint32_t, MOST_DEPTH + survey->longest_split)};
}

// Whether a word after the fact has other outputs from the state; it must follow `other` too, if there is
// one.
static bool differs(const Prover *prover, uint32_t fact, uint32_t state, uint32_t other) {
    const Mealy *machine = prover->machine;
    const TrieNode *nodes = prover->evidence->tree->nodes;
    const uint32_t own = evidence_fact(prover->evidence, fact)->state;
    if (own == state)
        return false;
    for (uint32_t child = nodes[fact].child; child != TRIE_NONE; child = nodes[child].sibling) {
        const uint32_t input = nodes[child].input;
        const uint32_t beside = other == TRIE_NONE ? other : evidence_after(prover->evidence, other, input);
        if (other != TRIE_NONE && beside == TRIE_NONE)
            continue;
        const size_t at = mealy_at(machine, state, input);
        if (machine->output[at] != machine->output[mealy_at(machine, own, input)] ||
            differs(prover, child, machine->next[at], beside))
            return true;
    }
    return false;
}

void prover_prepare(const Prover *prover, uint32_t fact) {
    const Fact at = *evidence_fact(prover->evidence, fact);
    if (!prover->tactics.identifiers || at.identified)
        return;
    uint32_t rivals = 0;
    for (uint32_t state = 0; state < prover->machine->states; state++)
        if (state != at.state && !differs(prover, fact, state, TRIE_NONE))
            prover->rivals[rivals++] = state;
    if (prover->tactics.sparing && rivals < prover->machine->states - 1)
        return;
    const WordSet set = prover->tactics.identifiers->states[at.state];
    for (uint32_t w = 0; w < set.count; w++) {
        Word prefix = {set.words[w].inputs, 0};
        for (uint32_t i = rivals; i--;) {
            const uint32_t length =
                word_separation(prover->machine, set.words[w], at.state, prover->rivals[i]);
            prefix.length = MAX(prefix.length, length);
            if (length)
                prover->rivals[i] = prover->rivals[--rivals];
        }
        evidence_add(prover->evidence, fact, prefix);
    }
}

static Cursor move(const Prover *prover, Cursor cursor, uint32_t input) {
    if (cursor.fact != TRIE_NONE) {
        const uint32_t next = evidence_after(prover->evidence, cursor.fact, input);
        if (next == TRIE_NONE)
            cursor.cost = cursor.weight * evidence_cost(prover->evidence, cursor.fact);
        cursor.fact = next;
    }
    cursor.cost += cursor.fact == TRIE_NONE ? cursor.weight : 0;
    cursor.state = prover->machine->next[mealy_at(prover->machine, cursor.state, input)];
    return cursor;
}

static void record(Search *search, uint32_t cost, uint32_t length) {
    if (cost >= search->least)
        return;
    search->least = cost;
    search->length = length;
    memcpy(search->prover->found, search->prover->path, length * sizeof(uint32_t));
}

static void end_shortest(Search *search, Cursor a, Cursor b, uint32_t depth) {
    const Prover *prover = search->prover;
    const uint32_t length =
        depth + survey_separator(prover->evidence->survey, a.state, b.state, prover->path + depth);
    for (; depth < length; depth++) {
        a = move(prover, a, prover->path[depth]);
        b = move(prover, b, prover->path[depth]);
    }
    record(search, a.cost + b.cost, length);
}

static void explore(Search *search, Cursor a, Cursor b, uint32_t depth);

static void try_input(Search *search, Cursor a, Cursor b, uint32_t depth, uint32_t input) {
    const Prover *prover = search->prover;
    const Mealy *machine = prover->machine;
    const bool apart = machine->output[mealy_at(machine, a.state, input)] !=
                       machine->output[mealy_at(machine, b.state, input)];
    search->visits++;
    prover->path[depth] = input;
    a = move(prover, a, input);
    b = move(prover, b, input);
    if (apart)
        record(search, a.cost + b.cost, depth + 1);
    else if (a.state != b.state)
        explore(search, a, b, depth + 1);
}

static void explore(Search *search, Cursor a, Cursor b, uint32_t depth) {
    const Evidence *evidence = search->prover->evidence;
    const uint32_t rate = (a.fact == TRIE_NONE ? a.weight : 0) + (b.fact == TRIE_NONE ? b.weight : 0);
    if (a.cost + b.cost + rate * survey_split(evidence->survey, a.state, b.state).length >= search->least)
        return;
    end_shortest(search, a, b, depth);
    if (depth == MOST_DEPTH)
        return;
    const TrieNode *nodes = evidence->tree->nodes;
    for (uint32_t child = a.fact == TRIE_NONE ? a.fact : nodes[a.fact].child;
         child != TRIE_NONE && search->visits < MOST_VISITS; child = nodes[child].sibling)
        try_input(search, a, b, depth, nodes[child].input);
    for (uint32_t child = b.fact == TRIE_NONE ? b.fact : nodes[b.fact].child;
         child != TRIE_NONE && search->visits < MOST_VISITS; child = nodes[child].sibling)
        if (a.fact == TRIE_NONE || evidence_after(evidence, a.fact, nodes[child].input) == TRIE_NONE)
            try_input(search, a, b, depth, nodes[child].input);
}

// What follows a base fact serves many separations, so it may count for less.
static Cursor cursor_at(const Prover *prover, uint32_t fact) {
    return (Cursor){fact, evidence_fact(prover->evidence, fact)->state, 0,
                    evidence_is_base(prover->evidence, fact) ? 1 : prover->tactics.thrift};
}

void prover_separate(const Prover *prover, uint32_t fact, uint32_t other) {
    const Cursor a = cursor_at(prover, fact), b = cursor_at(prover, other);
    if (a.state == b.state || differs(prover, fact, b.state, other))
        return;
    Search search = {.prover = prover, .least = UINT32_MAX};
    explore(&search, a, b, 0);
    evidence_add(prover->evidence, fact, (Word){prover->found, search.length});
    evidence_add(prover->evidence, other, (Word){prover->found, search.length});
}

void prover_identify(const Prover *prover, uint32_t fact) {
    Evidence *evidence = prover->evidence;
    if (evidence_fact(evidence, fact)->identified)
        return;
    // The states that are hardest to tell apart go first, as their words often serve for the rest.
    const uint32_t own = evidence_fact(evidence, fact)->state;
    for (uint32_t state = 0; state < evidence->states; state++)
        if (survey_split(evidence->survey, own, state).length > 1)
            prover_separate(prover, fact, evidence->base[state]);
    for (uint32_t state = 0; state < evidence->states; state++)
        if (survey_split(evidence->survey, own, state).length == 1)
            prover_separate(prover, fact, evidence->base[state]);
    evidence_fact(evidence, fact)->identified = true;
}
