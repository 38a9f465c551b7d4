// A growing tree of input words. Its leaves are the tests, so none is a prefix of another.
#pragma once

#include "engine/suites/methods/methods.h"

#define TRIE_NONE UINT32_MAX
enum { TRIE_ROOT = 0 };

typedef struct TrieNode {
    uint32_t parent;
    uint32_t input; // that leads here
    uint32_t child; // the newest
    uint32_t sibling;
    uint32_t chain; // the next in its hash bucket
} TrieNode;

// Nodes are numbered as they are made, so a child comes after its parent.
typedef struct Trie {
    TrieNode *nodes;
    uint32_t *buckets; // by parent and input, as a node may have thousands of children
    uint32_t count;
    uint32_t capacity;
} Trie;

Trie *trie_new(void);
void trie_free(Trie *trie);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trie, trie_free)

uint32_t trie_find(const Trie *trie, uint32_t node, uint32_t input); // or TRIE_NONE
uint32_t trie_step(Trie *trie, uint32_t node, uint32_t input);       // makes the child if need be
size_t trie_total(const Trie *trie);                                 // of the tests' lengths
Words trie_words(Arena *arena, const Trie *trie);
