#include "engine/suites/methods/evidence.h"

#include <assert.h>

enum { NO_ROUTE = UINT32_MAX / 4 }; // so that sums of lengths do not wrap

static Route *route(const Evidence *evidence, uint32_t from, uint32_t to) {
    return &evidence->routes[(size_t)from * evidence->states + to];
}

static void open_route(Evidence *evidence, uint32_t tail, uint32_t input, uint32_t head) {
    if (route(evidence, tail, head)->length <= 1)
        return;
    evidence->version++;
    for (uint32_t from = 0; from < evidence->states; from++) {
        const Route before = *route(evidence, from, tail);
        if (before.length + 1 >= route(evidence, from, head)->length)
            continue;
        for (uint32_t to = 0; to < evidence->states; to++) {
            const uint32_t length = before.length + 1 + route(evidence, head, to)->length;
            if (length < route(evidence, from, to)->length)
                *route(evidence, from, to) = (Route){length, from == tail ? input : before.input};
        }
    }
}

static void put_ending(Evidence *evidence, uint32_t fact, uint32_t node) {
    Fact *at = evidence_fact(evidence, fact), *gate = evidence_fact(evidence, at->gate);
    if (evidence->endings->len <= node)
        g_array_set_size(evidence->endings, evidence->tests->capacity);
    g_array_index(evidence->endings, uint32_t, node) = at->ending;
    evidence->version += evidence_is_base(evidence, fact) && at->ending == TRIE_NONE;
    at->ending = node;
    gate->waiting++;
    if (!evidence_is_base(evidence, fact) && !gate->listed) {
        gate->listed = true;
        g_array_append_val(evidence->gates, at->gate);
    }
}

static uint32_t take_ending(Evidence *evidence, uint32_t fact) {
    Fact *at = evidence_fact(evidence, fact);
    const uint32_t node = at->ending;
    at->ending = g_array_index(evidence->endings, uint32_t, node);
    evidence->version += evidence_is_base(evidence, fact) && at->ending == TRIE_NONE;
    evidence_fact(evidence, at->gate)->waiting--;
    return node;
}

// The fact after the input, which is made if need be.
static uint32_t step(Evidence *evidence, uint32_t fact, uint32_t input) {
    const uint32_t child = trie_step(evidence->tree, fact, input);
    if (child == evidence->facts->len) {
        const Mealy *machine = evidence->survey->machine;
        const Fact *parent = evidence_fact(evidence, fact);
        const Fact made = {.state = machine->next[mealy_at(machine, parent->state, input)],
                           .same = child,
                           .gate = evidence_is_base(evidence, fact) ? child : parent->gate,
                           .ending = TRIE_NONE};
        g_array_append_val(evidence->facts, made);
    }
    return evidence_fact(evidence, child)->same;
}

Evidence *evidence_new(Arena *arena, const Survey *survey) {
    const uint32_t states = survey->machine->states;
    Evidence *evidence = ARENA_NEW(arena, Evidence);
    *evidence = (Evidence){.survey = survey,
                           .states = states,
                           .tests = trie_new(),
                           .tree = arena_adopt(arena, trie_new(), (GDestroyNotify)trie_free),
                           .facts = arena_vector(arena, sizeof(Fact)),
                           .endings = arena_vector(arena, sizeof(uint32_t)),
                           .gates = arena_vector(arena, sizeof(uint32_t)),
                           .base = ARENA_ARRAY(arena, uint32_t, states),
                           .routes = ARENA_ARRAY(arena, Route, (size_t)states * states),
                           .approaches = ARENA_ARRAY(arena, Approach, states),
                           .version = 1};
    for (size_t i = 0; i < (size_t)states * states; i++)
        evidence->routes[i].length = i / states == i % states ? 0 : NO_ROUTE;
    const Fact initial = {.ending = TRIE_NONE};
    g_array_append_val(evidence->facts, initial);
    for (uint32_t i = 1; i < states; i++) {
        const Access access = survey->access[survey->order[i]];
        const uint32_t parent = evidence->base[access.from];
        evidence->base[survey->order[i]] = step(evidence, parent, access.input);
        trie_step(evidence->tests, parent, access.input);
        open_route(evidence, parent, access.input, i);
    }
    for (uint32_t i = 1; i < states; i++)
        if (evidence->tests->nodes[i].child == TRIE_NONE)
            put_ending(evidence, i, i);
    return evidence;
}

Trie *evidence_finish(Evidence *evidence) {
    return g_steal_pointer(&evidence->tests);
}

static Approach approach(Evidence *evidence, uint32_t fact) {
    Approach *best = &evidence->approaches[fact];
    if (best->version == evidence->version)
        return *best;
    *best = (Approach){route(evidence, TRIE_ROOT, fact)->length, TRIE_NONE, evidence->version};
    for (uint32_t from = 0; from < evidence->states; from++)
        if (evidence_fact(evidence, from)->ending != TRIE_NONE &&
            route(evidence, from, fact)->length < best->cost)
            *best = (Approach){route(evidence, from, fact)->length, from, evidence->version};
    return *best;
}

uint32_t evidence_cost(Evidence *evidence, uint32_t fact) {
    uint32_t steps = 0;
    for (; !evidence_is_base(evidence, fact); fact = evidence->tree->nodes[fact].parent, steps++)
        if (evidence_fact(evidence, fact)->ending != TRIE_NONE)
            return steps;
    return steps + approach(evidence, fact).cost;
}

// Takes a test to the fact, the way that `evidence_cost` counts, and returns its node.
static uint32_t arrive(Evidence *evidence, uint32_t fact) {
    if (!evidence_is_base(evidence, fact)) {
        if (evidence_fact(evidence, fact)->ending != TRIE_NONE)
            return take_ending(evidence, fact);
        const TrieNode last = evidence->tree->nodes[fact];
        return trie_step(evidence->tests, arrive(evidence, last.parent), last.input);
    }
    uint32_t at = approach(evidence, fact).from;
    if (at == TRIE_NONE)
        return fact;
    uint32_t node = take_ending(evidence, at);
    while (at != fact) {
        const uint32_t input = route(evidence, at, fact)->input;
        node = trie_step(evidence->tests, node, input);
        at = evidence_after(evidence, at, input);
    }
    return node;
}

uint32_t evidence_add(Evidence *evidence, uint32_t fact, Word word) {
    uint32_t i = 0;
    for (uint32_t next;
         i < word.length && (next = evidence_after(evidence, fact, word.inputs[i])) != TRIE_NONE; i++)
        fact = next;
    if (i == word.length)
        return fact;
    uint32_t node = arrive(evidence, fact);
    for (; i < word.length; i++) {
        node = trie_step(evidence->tests, node, word.inputs[i]);
        fact = step(evidence, fact, word.inputs[i]);
    }
    put_ending(evidence, fact, node);
    return fact;
}

// The implementation is deterministic, so what follows two facts that are the same is the same too.
static void fold(Evidence *evidence, uint32_t from, uint32_t into) {
    assert(evidence_fact(evidence, from)->state == evidence_fact(evidence, into)->state);
    evidence_fact(evidence, into)->identified |= evidence_fact(evidence, from)->identified;
    while (evidence_fact(evidence, from)->ending != TRIE_NONE)
        put_ending(evidence, into, take_ending(evidence, from));
    const Trie *tree = evidence->tree;
    for (uint32_t child = tree->nodes[from].child; child != TRIE_NONE; child = tree->nodes[child].sibling)
        fold(evidence, child, step(evidence, into, tree->nodes[child].input));
}

void evidence_merge(Evidence *evidence, uint32_t gate) {
    const TrieNode last = evidence->tree->nodes[gate];
    assert(evidence_is_base(evidence, last.parent) && !evidence_is_base(evidence, gate));
    const uint32_t base = evidence->base[evidence_fact(evidence, gate)->state];
    evidence_fact(evidence, gate)->same = base; // first, as the fold may come through this very transition
    open_route(evidence, last.parent, last.input, base);
    fold(evidence, gate, base);
}
