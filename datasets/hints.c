#include "datasets/hints.h"

// One header may give several columns, which their paths tell apart.
static char *key_of(Arena *arena, Place place, const char *path) {
    return arena_printf(arena, "%u %s %s", place.offset, place.source->path, path);
}

void hint_add(Arena *arena, GHashTable *hints, const Column *column, const Type *type) {
    g_hash_table_insert(hints, key_of(arena, column->place, column->path), (void *)type);
}

const Type *hint_at(const Dataset *dataset, Place column, const char *path) {
    return dataset->hints ? g_hash_table_lookup(dataset->hints, key_of(dataset->arena, column, path)) : NULL;
}

Type *hint_translated(const Dataset *dataset, const Type *hint) {
    if (hint->tag == TYPE_NAMED) {
        const Domain *domain = g_hash_table_lookup(dataset->domain_names, hint->domain->name);
        return domain ? domain->type : NULL;
    }
    Type *type = type_new(dataset->arena, hint->tag);
    type->first = hint->first ? hint_translated(dataset, hint->first) : NULL;
    type->second = hint->second ? hint_translated(dataset, hint->second) : NULL;
    return !type->first == !hint->first && !type->second == !hint->second ? type : NULL;
}
