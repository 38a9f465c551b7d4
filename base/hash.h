// 64-bit hashing that is the same on every machine, and a set of such hashes.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint64_t hash_mix(uint64_t hash, uint64_t item) {
    uint64_t mixed = (hash ^ item) * 0xbf58476d1ce4e5b9U + 0x9e3779b97f4a7c15U + (hash >> 17);
    mixed = (mixed ^ (mixed >> 29)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 32);
}

uint64_t hash_text(uint64_t hash, const char *text);

// Counts how often each hash was added. All zero is an empty bag; `hash_bag_free` gives its memory back.
typedef struct HashBag {
    uint64_t *hashes;
    uint32_t *counts;
    size_t capacity;
    size_t distinct;
} HashBag;

// Returns the number of times that the hash was there before.
uint32_t hash_bag_add(HashBag *bag, uint64_t hash);
uint32_t hash_bag_count(const HashBag *bag, uint64_t hash);
void hash_bag_clear(HashBag *bag);
void hash_bag_free(HashBag *bag);
