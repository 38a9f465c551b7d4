// A word made for one state shortens the tests that end there, but joins the characterisation set, which the
// whole interior of the traversal pays for. So all words go into a pool, each state picks from it, and words
// are withdrawn for as long as that lowers the estimated size.
#include "engine/suites/methods/identifiers.h"

#include <assert.h>
#include <string.h>

enum {
    MOST_STATES_POOLED = 200, // picking from the pool is cubic in the states
    PASSES = 2,
};

typedef struct Pool {
    Arena *arena;
    const Survey *survey;
    Word *words; // a withdrawn one has no length
    uint32_t count;
    uint32_t *rivals; // room for all states
} Pool;

// The shortest prefix that separates the state from as many rivals as the word does.
static Word useful_prefix(const Pool *pool, Word word, uint32_t state, uint32_t rivals, uint32_t *separated) {
    Word prefix = {word.inputs, 0};
    *separated = 0;
    for (uint32_t i = 0; i < rivals; i++) {
        const uint32_t length = word_separation(pool->survey->machine, word, state, pool->rivals[i]);
        *separated += length != 0;
        prefix.length = MAX(prefix.length, length);
    }
    return prefix;
}

// Picks greedily. False if the pool cannot identify the state.
static bool pick(const Pool *pool, uint32_t state, WordSet *set) {
    const Mealy *machine = pool->survey->machine;
    g_autoptr(GArray) picked = g_array_sized_new(FALSE, FALSE, sizeof(Word), 1);
    uint32_t rivals = 0;
    for (uint32_t other = 0; other < machine->states; other++)
        if (other != state)
            pool->rivals[rivals++] = other;
    while (rivals) {
        Word best = {0};
        for (uint32_t w = 0, most = 0, separated; w < pool->count; w++) {
            const Word prefix = useful_prefix(pool, pool->words[w], state, rivals, &separated);
            if (separated > most || (separated == most && prefix.length < best.length)) {
                most = separated;
                best = prefix;
            }
        }
        if (!best.length)
            return false;
        g_array_append_val(picked, best);
        for (uint32_t i = rivals; i--;)
            if (word_separation(machine, best, state, pool->rivals[i]))
                pool->rivals[i] = pool->rivals[--rivals];
    }
    *set = (WordSet){arena_copy(pool->arena, picked->data, picked->len * sizeof(Word)), picked->len};
    return true;
}

static bool is_prefix(Word prefix, Word word) {
    return prefix.length <= word.length &&
           !memcmp(prefix.inputs, word.inputs, prefix.length * sizeof(uint32_t));
}

// Adds the word, unless it is the prefix of one that is there. The set must have room.
static void include(WordSet *set, Word word) {
    for (uint32_t w = 0; w < set->count; w++) {
        if (is_prefix(set->words[w], word))
            set->words[w] = word;
        if (is_prefix(word, set->words[w]))
            return;
    }
    set->words[set->count++] = word;
}

static Identifiers gather(const Pool *pool, WordSet *states) {
    size_t room = 0;
    for (uint32_t state = 0; state < pool->survey->machine->states; state++)
        room += states[state].count;
    Identifiers identifiers = {{ARENA_ARRAY(pool->arena, Word, room), 0}, states};
    for (uint32_t state = 0; state < pool->survey->machine->states; state++)
        for (uint32_t w = 0; w < states[state].count; w++)
            include(&identifiers.all, states[state].words[w]);
    return identifiers;
}

static bool relies_on(WordSet set, Word word) {
    for (uint32_t w = 0; w < set.count; w++)
        if (is_prefix(set.words[w], word))
            return true;
    return false;
}

static void try_withdrawing(Pool *pool, uint32_t index, Identifiers *current) {
    const uint32_t count = pool->survey->machine->states;
    const Word word = pool->words[index];
    const ArenaMark mark = arena_mark(pool->arena);
    WordSet *states = arena_copy(pool->arena, current->states, count * sizeof(WordSet));
    pool->words[index].length = 0;
    bool possible = true;
    for (uint32_t state = 0; possible && state < count; state++)
        possible = !relies_on(states[state], word) || pick(pool, state, &states[state]);
    const Identifiers without = gather(pool, states);
    if (possible && identifiers_cost(pool->survey, &without) < identifiers_cost(pool->survey, current)) {
        *current = without;
        return;
    }
    pool->words[index] = word;
    arena_release(pool->arena, mark);
}

static Identifiers trade(Pool *pool, const Identifiers *shared, const Identifiers *own) {
    const uint32_t count = pool->survey->machine->states;
    WordSet words = {ARENA_ARRAY(pool->arena, Word, shared->all.count + own->all.count), 0};
    for (uint32_t w = 0; w < shared->all.count; w++)
        include(&words, shared->all.words[w]);
    for (uint32_t w = 0; w < own->all.count; w++)
        include(&words, own->all.words[w]);
    pool->words = words.words;
    pool->count = words.count;
    Identifiers traded = gather(pool, arena_copy(pool->arena, own->states, count * sizeof(WordSet)));
    for (unsigned pass = 0; pass < PASSES; pass++)
        for (uint32_t w = pool->count; w--;)
            if (pool->words[w].length)
                try_withdrawing(pool, w, &traded);
    return traded;
}

const Identifiers *identifiers_choose(Arena *arena, const Survey *survey, uint32_t seed) {
    const uint32_t count = survey->machine->states;
    const WordSet all = separate_all(arena, survey, seed);
    Pool pool = {arena, survey, all.words, all.count, ARENA_ARRAY(arena, uint32_t, count)};
    WordSet *shared = ARENA_ARRAY(arena, WordSet, count), *own = ARENA_ARRAY(arena, WordSet, count);
    for (uint32_t state = 0; state < count; state++) {
        const bool identified = pick(&pool, state, &shared[state]);
        assert(identified);
        own[state] = separate_one(arena, survey, state, seed);
        if (word_set_cost(survey, shared[state]) <= word_set_cost(survey, own[state]))
            own[state] = shared[state];
    }
    Identifiers *choices = ARENA_ARRAY(arena, Identifiers, SHARING_COUNT);
    choices[SHARING_FULL] = gather(&pool, shared);
    choices[SHARING_NONE] = gather(&pool, own);
    choices[SHARING_TRADED] = count > MOST_STATES_POOLED
                                  ? choices[SHARING_FULL]
                                  : trade(&pool, &choices[SHARING_FULL], &choices[SHARING_NONE]);
    return choices;
}

Identifiers identifiers_uniform(Arena *arena, const Survey *survey) {
    const Identifiers identifiers = {separate_all(arena, survey, 0),
                                     ARENA_ARRAY(arena, WordSet, survey->machine->states)};
    for (uint32_t state = 0; state < survey->machine->states; state++)
        identifiers.states[state] = identifiers.all;
    return identifiers;
}

double identifiers_cost(const Survey *survey, const Identifiers *identifiers) {
    double cost = 0;
    for (uint32_t w = 0; w < identifiers->all.count; w++)
        if (identifiers->all.words[w].length > 1) // the traversal has every single input anyway
            cost += survey->interior_size * (survey->lead - 1 + identifiers->all.words[w].length);
    for (uint32_t state = 0; state < survey->machine->states; state++)
        cost += survey->frontier[state] * word_set_cost(survey, identifiers->states[state]);
    return cost;
}
