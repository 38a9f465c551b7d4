#include "base/hash.h"

#include <glib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256 };

uint64_t hash_text(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = hash_mix(hash, (unsigned char)*text);
    return hash_mix(hash, 0);
}

static size_t slot_of(const HashBag *bag, uint64_t hash) {
    size_t slot = hash & (bag->capacity - 1);
    while (bag->counts[slot] && bag->hashes[slot] != hash)
        slot = (slot + 1) & (bag->capacity - 1);
    return slot;
}

static void enlarge(HashBag *bag) {
    HashBag old = *bag;
    bag->capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    bag->hashes = g_new(uint64_t, bag->capacity);
    bag->counts = g_new0(uint32_t, bag->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        if (!old.counts[i])
            continue;
        const size_t slot = slot_of(bag, old.hashes[i]);
        bag->hashes[slot] = old.hashes[i];
        bag->counts[slot] = old.counts[i];
    }
    hash_bag_free(&old);
}

uint32_t hash_bag_add(HashBag *bag, uint64_t hash) {
    if (bag->distinct * 2 >= bag->capacity)
        enlarge(bag);
    const size_t slot = slot_of(bag, hash);
    bag->hashes[slot] = hash;
    bag->distinct += !bag->counts[slot];
    return bag->counts[slot]++;
}

uint32_t hash_bag_count(const HashBag *bag, uint64_t hash) {
    return bag->capacity ? bag->counts[slot_of(bag, hash)] : 0;
}

void hash_bag_clear(HashBag *bag) {
    if (bag->capacity)
        memset(bag->counts, 0, bag->capacity * sizeof *bag->counts);
    bag->distinct = 0;
}

void hash_bag_free(HashBag *bag) {
    g_free(bag->hashes);
    g_free(bag->counts);
    *bag = (HashBag){0};
}
