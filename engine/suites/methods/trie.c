#include "engine/suites/methods/trie.h"

#include <assert.h>
#include <string.h>

enum { FIRST_CAPACITY = 256 };

static uint32_t *bucket(const Trie *trie, uint32_t node, uint32_t input) {
    return &trie->buckets[(node + input * 0x9E3779B1U) & (trie->capacity - 1)];
}

static void enter(Trie *trie, uint32_t node) {
    uint32_t *head = bucket(trie, trie->nodes[node].parent, trie->nodes[node].input);
    trie->nodes[node].chain = *head;
    *head = node;
}

static void reserve(Trie *trie, uint32_t capacity) {
    assert(capacity > trie->capacity);
    trie->capacity = capacity;
    trie->nodes = g_renew(TrieNode, trie->nodes, capacity);
    trie->buckets = g_renew(uint32_t, trie->buckets, capacity);
    memset(trie->buckets, 0xFF, capacity * sizeof *trie->buckets);
    for (uint32_t node = 1; node < trie->count; node++)
        enter(trie, node);
}

Trie *trie_new(void) {
    Trie *trie = g_new0(Trie, 1);
    reserve(trie, FIRST_CAPACITY);
    trie->nodes[trie->count++] = (TrieNode){TRIE_NONE, 0, TRIE_NONE, TRIE_NONE, TRIE_NONE};
    return trie;
}

void trie_free(Trie *trie) {
    g_free(trie->nodes);
    g_free(trie->buckets);
    g_free(trie);
}

uint32_t trie_find(const Trie *trie, uint32_t node, uint32_t input) {
    const TrieNode *nodes = trie->nodes;
    uint32_t child = nodes[node].child;
    if (child == TRIE_NONE || nodes[child].input == input)
        return child;
    child = *bucket(trie, node, input);
    while (child != TRIE_NONE && (nodes[child].parent != node || nodes[child].input != input))
        child = nodes[child].chain;
    return child;
}

uint32_t trie_step(Trie *trie, uint32_t node, uint32_t input) {
    const uint32_t found = trie_find(trie, node, input);
    if (found != TRIE_NONE)
        return found;
    if (trie->count == trie->capacity)
        reserve(trie, trie->capacity * 2);
    const uint32_t child = trie->count++;
    trie->nodes[child] = (TrieNode){node, input, TRIE_NONE, trie->nodes[node].child, TRIE_NONE};
    trie->nodes[node].child = child;
    enter(trie, child);
    return child;
}

static uint32_t depth_of(const Trie *trie, uint32_t node) {
    uint32_t depth = 0;
    for (; node != TRIE_ROOT; node = trie->nodes[node].parent)
        depth++;
    return depth;
}

size_t trie_total(const Trie *trie) {
    size_t total = 0;
    for (uint32_t node = 1; node < trie->count; node++)
        total += trie->nodes[node].child == TRIE_NONE ? depth_of(trie, node) : 0;
    return total;
}

Words trie_words(Arena *arena, const Trie *trie) {
    size_t count = 0;
    for (uint32_t node = 1; node < trie->count; node++)
        count += trie->nodes[node].child == TRIE_NONE;
    size_t *starts = ARENA_ARRAY(arena, size_t, count + 1);
    uint32_t *inputs = ARENA_ARRAY(arena, uint32_t, trie_total(trie) + 1);
    for (uint32_t leaf = 1, test = 0; leaf < trie->count; leaf++) {
        if (trie->nodes[leaf].child != TRIE_NONE)
            continue;
        size_t at = starts[test + 1] = starts[test] + depth_of(trie, leaf);
        for (uint32_t node = leaf; node != TRIE_ROOT; node = trie->nodes[node].parent)
            inputs[--at] = trie->nodes[node].input;
        test++;
    }
    return (Words){count, starts, inputs};
}
