#include "engine/campaign/digests.h"

#include "base/hash.h"
#include "base/version.h"

static uint64_t mix_type(uint64_t hash, const Type *type) {
    if (!type)
        return hash;
    hash = hash_mix(hash, type->tag);
    if (type->tag == TYPE_NAMED)
        return hash_mix(hash_text(hash, type->domain->name), type_size(type));
    return mix_type(mix_type(hash, type->first), type->second);
}

static uint64_t mix_words(uint64_t hash, const Word *words, uint32_t size) {
    for (uint32_t w = 0; words && w < bits_words(size); w++)
        hash = hash_mix(hash, words[w]);
    return hash;
}

static uint64_t column_digest(const Column *column) {
    uint64_t hash = hash_text(hash_text(0, WHEELTAP_VERSION), column->name);
    hash = hash_mix(hash_mix(hash_mix(hash, column->shape), column->kind), column->subject);
    hash = value_hash(value_hash(mix_type(hash, column->type), column->keys), column->values);
    hash = mix_words(mix_words(hash, column->kept, column->keys.count), column->allowed_keys,
                     column->keys.count);
    hash = mix_words(hash, column->allowed_values, column->values.count);
    for (const Cell *cell = column->cells; cell < column->cells + column->keys.count; cell++) {
        hash = hash_mix(hash, cell->count);
        for (uint32_t i = 0; i < cell->count; i++)
            hash = hash_mix(hash, cell->items[i]);
    }
    return hash;
}

static uint64_t mix_node(uint64_t hash, const Node *node, const uint64_t *columns) {
    hash = mix_type(hash_mix(hash_mix(hash_mix(hash, node->op), node->flavour), node->count), node->type);
    if (node->op == OP_VALUE)
        hash = value_hash(hash, *node->value);
    else if (node->op == OP_COLUMN)
        hash = hash_mix(hash, columns[node->column->index]);
    else if (node->op == OP_VARIABLE)
        hash = hash_mix(hash, node->variable->slot);
    for (uint32_t i = 0; node_binds(node) && i < node->binder->count; i++)
        hash = mix_type(hash_mix(hash, node->binder->variables[i]->slot), node->binder->variables[i]->type);
    for (uint32_t i = 0; i < node->count; i++)
        hash = mix_node(hash, node->operands[i], columns);
    return hash;
}

uint64_t ground_digest(const Dataset *dataset, const Project *project) {
    uint64_t hash = project->source ? hash_text(0, project->source->sha256) : 0;
    for (guint i = 0; i < dataset->columns->len; i++)
        hash = hash_text(hash_mix(hash, column_digest(dataset_column(dataset, i))),
                         dataset_column(dataset, i)->path);
    for (guint i = 0; i < dataset->sources->len; i++)
        hash = hash_text(hash, ((const Source *)dataset->sources->pdata[i])->sha256);
    return hash;
}

const Digests *station_digests(const Station *station) {
    const Dataset *dataset = station->dataset;
    const Digests digests = {ARENA_ARRAY(dataset->arena, uint64_t, dataset->columns->len),
                             ARENA_ARRAY(dataset->arena, uint64_t, station->rules->len)};
    for (guint i = 0; i < dataset->columns->len; i++)
        digests.columns[i] = column_digest(dataset_column(dataset, i));
    for (guint i = 0; i < station->rules->len; i++)
        digests.rules[i] =
            mix_node(0, ((const Rule *)station->rules->pdata[i])->formula->root, digests.columns);
    return arena_copy(dataset->arena, &digests, sizeof digests);
}

const char *workspace_home(const Workspace *workspace) {
    const Dataset *dataset = ((const Station *)workspace->stations->pdata[0])->dataset;
    return ((const Source *)dataset->sources->pdata[0])->path;
}
