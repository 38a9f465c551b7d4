#include "engine/scoring/controllers/diagram.h"

#include "base/hash.h"

#include <string.h>

typedef struct Listed {
    const void *bytes;
    size_t size;
    uint32_t number;
    uint32_t note;
    guint hash;
} Listed;

struct Catalogue {
    Arena *arena;
    GHashTable *table;
    GPtrArray *list;
    size_t bytes;
};

static guint listed_hash(const void *listed) {
    return ((const Listed *)listed)->hash;
}

static gboolean listed_equal(const void *a, const void *b) {
    const Listed *left = a, *right = b;
    return left->size == right->size && !memcmp(left->bytes, right->bytes, left->size);
}

static guint hash_bytes(const uint8_t *bytes, size_t size) {
    uint64_t hash = size, word = 0;
    for (; size >= sizeof word; bytes += sizeof word, size -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = (hash << 7 | hash >> 57) + word * 0x9e3779b97f4a7c15U;
    }
    word = 0;
    memcpy(&word, bytes, size);
    return (guint)hash_mix(hash, word);
}

Catalogue *catalogue_new(Arena *arena) {
    const Catalogue catalogue = {
        arena,
        arena_adopt(arena, g_hash_table_new(listed_hash, listed_equal), (GDestroyNotify)g_hash_table_unref),
        arena_list(arena), 0};
    return arena_copy(arena, &catalogue, sizeof catalogue);
}

uint32_t catalogue_add(Catalogue *catalogue, const void *bytes, size_t size) {
    Listed wanted = {bytes, size, catalogue->list->len, 0, hash_bytes(bytes, size)};
    const Listed *known = g_hash_table_lookup(catalogue->table, &wanted);
    if (known)
        return known->number;
    wanted.bytes = arena_copy(catalogue->arena, bytes, size);
    Listed *listed = arena_copy(catalogue->arena, &wanted, sizeof wanted);
    g_hash_table_add(catalogue->table, listed);
    g_ptr_array_add(catalogue->list, listed);
    catalogue->bytes += size;
    return listed->number;
}

uint32_t catalogue_count(const Catalogue *catalogue) {
    return catalogue->list->len;
}

size_t catalogue_bytes(const Catalogue *catalogue) {
    return catalogue->bytes;
}

const void *catalogue_at(const Catalogue *catalogue, uint32_t number, size_t *size) {
    const Listed *listed = catalogue->list->pdata[number];
    if (size)
        *size = listed->size;
    return listed->bytes;
}

uint32_t *catalogue_note(const Catalogue *catalogue, uint32_t number) {
    return &((Listed *)catalogue->list->pdata[number])->note;
}

// A node is its level and then its children, or for a leaf its value.
struct Diagrams {
    const uint32_t *arities;
    uint64_t *fuel;
    Catalogue *nodes;
    Catalogue *selections; // in the form of nodes; each notes one more than its result
};

Diagrams *diagrams_new(Arena *arena, const uint32_t *arities, uint64_t *fuel) {
    Diagrams *diagrams = ARENA_NEW(arena, Diagrams);
    *diagrams = (Diagrams){arities, NULL, catalogue_new(arena), catalogue_new(arena)};
    diagrams->fuel = fuel;
    return diagrams;
}

static const uint32_t *node_of(const Diagrams *diagrams, uint32_t diagram) {
    return catalogue_at(diagrams->nodes, diagram, NULL);
}

uint32_t diagram_leaf(Diagrams *diagrams, uint32_t value) {
    const uint32_t node[] = {LEAF_LEVEL, value};
    return catalogue_add(diagrams->nodes, node, sizeof node);
}

uint32_t diagram_level(const Diagrams *diagrams, uint32_t diagram) {
    return node_of(diagrams, diagram)[0];
}

uint32_t diagram_value(const Diagrams *diagrams, uint32_t leaf) {
    return node_of(diagrams, leaf)[1];
}

uint32_t diagram_given(const Diagrams *diagrams, uint32_t diagram, uint32_t level, uint32_t value) {
    const uint32_t *node = node_of(diagrams, diagram);
    return node[0] == level ? node[value + 1] : diagram;
}

// Some case depends on an earlier level, so that one is decided first.
static uint32_t select_below(Diagrams *diagrams, uint32_t first, uint32_t level, const uint32_t *cases) {
    g_autofree uint32_t *given = g_new0(uint32_t, diagrams->arities[level]);
    g_autofree uint32_t *results = g_new0(uint32_t, diagrams->arities[first]);
    for (uint32_t value = 0; value < diagrams->arities[first]; value++) {
        for (uint32_t i = 0; i < diagrams->arities[level]; i++)
            given[i] = diagram_given(diagrams, cases[i], first, value);
        results[value] = diagram_select(diagrams, level, given);
    }
    return diagram_select(diagrams, first, results);
}

uint32_t diagram_select(Diagrams *diagrams, uint32_t level, const uint32_t *cases) {
    const uint32_t arity = diagrams->arities[level];
    const size_t size = (arity + 1) * sizeof(uint32_t);
    g_autofree uint32_t *node = g_malloc0(size);
    uint32_t first = level;
    bool alike = true;
    node[0] = level;
    for (uint32_t i = 0; i < arity; i++) {
        node[i + 1] = diagram_given(diagrams, cases[i], level, i);
        first = MIN(first, diagram_level(diagrams, cases[i]));
        alike &= node[i + 1] == node[1];
    }
    if (alike || !*diagrams->fuel)
        return node[1];
    if (first == level)
        return catalogue_add(diagrams->nodes, node, size);
    uint32_t *known = catalogue_note(diagrams->selections, catalogue_add(diagrams->selections, node, size));
    if (!*known) {
        *diagrams->fuel -= MIN(*diagrams->fuel, (uint64_t)arity * diagrams->arities[first]);
        *known = select_below(diagrams, first, level, node + 1) + 1;
    }
    return *known - 1;
}
