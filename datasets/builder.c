#include "datasets/builder.h"

#include "datasets/edit.h"

#include <stdlib.h>

enum { LARGEST_POOL = 1000000 };

typedef struct Builder {
    Arena *arena;
    Diagnostics *diagnostics;
    const ColumnDraft *draft;
    Column *column;
    const Entry *entries;
    uint32_t count;
} Builder;

static Extent part_of(const Extent *declared, Type *type) {
    Extent part = declared ? *declared : (Extent){0};
    part.type = type;
    return part;
}

static bool extent_has(const Extent *extent, Value value) {
    if (!extent)
        return true;
    if (extent->members && !extent->advisory)
        return value_has(*extent->members, value);
    if (value.tag == VALUE_PAIR)
        return extent_has(extent->first, value_first(value)) &&
               extent_has(extent->second, value_second(value));
    return value.tag != VALUE_NUMBER || ((!extent->has_low || value.number >= extent->low) &&
                                         (!extent->has_high || value.number <= extent->high));
}

static Value halves(Arena *arena, Value pairs, uint32_t half) {
    Value *items = value_array(arena, pairs.count);
    for (uint32_t i = 0; i < pairs.count; i++)
        items[i] = pairs.items[i].items[half];
    return value_set(items, pairs.count);
}

static Value with_neighbours(Arena *arena, const Extent *extent, Value present) {
    ValueList near = {0};
    if (extent_has(extent, value_number(0)))
        value_list_add(arena, &near, value_number(0));
    for (uint32_t i = 0; i < present.count; i++) {
        for (int step = -1; step <= 1; step++) {
            int64_t number = 0;
            if (!__builtin_add_overflow(present.items[i].number, step, &number) &&
                extent_has(extent, value_number(number)))
                value_list_add(arena, &near, value_number(number));
        }
    }
    return value_list_set(&near);
}

static void warn_too_many(const Builder *builder) {
    diagnose_warning(
        builder->diagnostics, builder->column->place,
        "a type of '%s' has more than %d members, so its mutants use only those in or next to the data",
        builder->column->name, LARGEST_POOL);
}

// Everything that a mutant may use. Unbounded keys are not invented; unbounded values gain their neighbours.
static Value pool_of(const Builder *builder, const Extent *extent, Value present, bool keys) {
    Arena *arena = builder->arena;
    Type *type = extent->type;
    if (type->tag == TYPE_NAMED)
        return value_range(arena, 0, type_size(type));
    if (extent->members) {
        ValueList both = {0};
        for (uint32_t i = 0; i < present.count + extent->members->count; i++)
            value_list_add(arena, &both,
                           i < present.count ? present.items[i] : extent->members->items[i - present.count]);
        return value_list_set(&both);
    }
    if (builder->column->loose_type ||
        (!builder->column->subject && !(builder->column->kind & (KIND_TOTAL | KIND_SURJECTIVE))))
        return present;
    if (type->tag == TYPE_INTEGER) {
        if (extent->finite && extent->high < extent->low)
            return EMPTY_SET;
        if (extent->finite && (uint64_t)extent->high - (uint64_t)extent->low < LARGEST_POOL)
            return value_range(arena, extent->low, (uint32_t)(extent->high - extent->low + 1));
        if (extent->finite)
            warn_too_many(builder);
        return keys ? present : with_neighbours(arena, extent, present);
    }
    if (type->tag != TYPE_PAIR)
        return present;
    const Extent first = part_of(extent->first, type->first);
    const Extent second = part_of(extent->second, type->second);
    const Value left = pool_of(builder, &first, halves(arena, present, 0), keys);
    const Value right = pool_of(builder, &second, halves(arena, present, 1), keys);
    if ((uint64_t)left.count * right.count <= LARGEST_POOL)
        return value_product(arena, left, right);
    warn_too_many(builder);
    return present;
}

static Value present_in(const Builder *builder, bool keys) {
    ValueList present = {0};
    if ((keys ? builder->column->key_type : builder->column->value_type)->tag == TYPE_NAMED)
        return EMPTY_SET; // the pool is the whole type, whatever is present
    for (const Entry *entry = builder->entries; entry < builder->entries + builder->count; entry++)
        if (keys || !entry->empty)
            value_list_add(builder->arena, &present, keys ? entry->key : entry->value);
    return value_list_set(&present);
}

static bool check_bounds(const Builder *builder) {
    const Column *column = builder->column;
    bool within = true;
    for (const Entry *entry = builder->entries; entry < builder->entries + builder->count; entry++) {
        const bool bad_key = !extent_has(&builder->draft->key, entry->key);
        if (bad_key || (!entry->empty && !extent_has(&builder->draft->value, entry->value)))
            within =
                diagnose_error(builder->diagnostics, entry->place, "%s is outside the set declared for '%s'",
                               value_text(builder->arena, bad_key ? column->key_type : column->value_type,
                                          bad_key ? entry->key : entry->value, 0),
                               column->name);
        else if (entry->empty && builder->draft->never_empty)
            within = diagnose_error(builder->diagnostics, entry->place,
                                    "'%s' is declared to have no empty value", column->name);
    }
    return within;
}

static uint32_t index_in(Value pool, const Type *type, Value member) {
    return type->tag == TYPE_NAMED ? (uint32_t)member.number : value_find(pool, member);
}

static int compare_indexes(const void *a, const void *b) {
    const uint32_t left = *(const uint32_t *)a;
    const uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static uint32_t sort_distinct(uint32_t *items, uint32_t count) {
    qsort(items, count, sizeof *items, compare_indexes);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
        if (!kept || items[kept - 1] != items[i])
            items[kept++] = items[i];
    return kept;
}

static uint32_t drop_repeats(uint32_t *items, uint32_t count) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
        if (!cell_has((Cell){items, kept}, items[i]))
            items[kept++] = items[i];
    return kept;
}

static void fill_cells(const Builder *builder) {
    Column *column = builder->column;
    const uint32_t keys = column->keys.count;
    Cell *cells = ARENA_ARRAY(builder->arena, Cell, keys);
    Place *places = ARENA_ARRAY(builder->arena, Place, keys);
    Word *kept = ARENA_ARRAY(builder->arena, Word, bits_words(keys));
    g_autofree uint32_t *starts = g_new0(uint32_t, (size_t)keys + 1);
    for (uint32_t i = 0; i < builder->count; i++)
        starts[index_in(column->keys, column->key_type, builder->entries[i].key) + 1]++;
    for (uint32_t key = 0; key < keys; key++)
        starts[key + 1] += starts[key];
    uint32_t *items = ARENA_ARRAY(builder->arena, uint32_t, builder->count);
    for (const Entry *entry = builder->entries; entry < builder->entries + builder->count; entry++) {
        const uint32_t key = index_in(column->keys, column->key_type, entry->key);
        if (!places[key].source)
            places[key] = entry->place;
        if (shape_is_nested(column->shape) && !builder->draft->never_empty)
            bits_add(kept, key);
        if (!entry->empty)
            items[starts[key] + cells[key].count++] =
                index_in(column->values, column->value_type, entry->value);
    }
    Cell *written = ARENA_ARRAY(builder->arena, Cell, keys);
    uint32_t *unsorted = arena_copy(builder->arena, items, builder->count * sizeof *items);
    for (uint32_t key = 0; key < keys; key++) {
        cells[key].items = items + starts[key];
        written[key] = (Cell){unsorted + starts[key], cells[key].count};
        if (!shape_is_ordered(column->shape))
            cells[key].count = sort_distinct(items + starts[key], cells[key].count);
        if (cells[key].count < written[key].count)
            written[key].count = drop_repeats(unsorted + starts[key], written[key].count);
        column->longest = MAX(column->longest, cells[key].count);
    }
    column->cells = cells;
    column->written = written;
    column->places = places;
    column->kept = kept;
}

static const Word *allowed_in(const Builder *builder, const Extent *extent, Value pool) {
    Word *allowed = ARENA_ARRAY(builder->arena, Word, bits_words(pool.count));
    for (uint32_t i = 0; i < pool.count; i++) {
        if (extent_has(extent, pool.items[i]))
            bits_add(allowed, i);
        else
            builder->column->kind |= KIND_WITHIN;
    }
    return allowed;
}

static void count_uses(const Builder *builder) {
    Column *column = builder->column;
    uint32_t *uses = ARENA_ARRAY(builder->arena, uint32_t, column->values.count);
    for (const Cell *cell = column->cells; cell < column->cells + column->keys.count; cell++)
        for (uint32_t i = 0; i < cell->count; i++)
            uses[cell->items[i]] +=
                !shape_is_ordered(column->shape) || !cell_has((Cell){cell->items, i}, cell->items[i]);
    column->uses = uses;
}

static const char *breach_text(Kind kind) {
    switch (kind) {
    case KIND_FUNCTIONAL: return "has more than one value";
    case KIND_TOTAL: return "has no value";
    case KIND_INJECTIVE: return "shares a value with another";
    case KIND_NO_REPEATS: return "lists a value twice";
    case KIND_COMPLETE: return "lacks a value";
    default: return "equals another";
    }
}

static bool check_kind(const Builder *builder) {
    const Column *column = builder->column;
    const Mutant unchanged = {0};
    bool holds = true;
    for (uint32_t key = 0; column->kind && key < column->keys.count; key++) {
        const Kind broken = mutant_broken_kind(&unchanged, column, key);
        if (broken)
            holds = diagnose_error(builder->diagnostics,
                                   column->places[key].source ? column->places[key] : column->place,
                                   "'%s' is declared %s, but its cell%s%s %s", column->name,
                                   kind_name(broken), shape_is_keyed(column->shape) ? " for " : "",
                                   column_key_text(builder->arena, column, key), breach_text(broken));
    }
    for (uint32_t value = 0; (column->kind & KIND_SURJECTIVE) && value < column->values.count; value++)
        if (!column->uses[value] && bits_has(column->allowed_values, value))
            holds = diagnose_error(builder->diagnostics, column->place,
                                   "'%s' is declared surjective, but no cell holds %s", column->name,
                                   column_value_text(builder->arena, column, value));
    return holds;
}

static Type *type_in_rules(Arena *arena, const Column *column) {
    Type *value = column->value_type;
    if (column->shape == SHAPE_SETS || column->shape == SHAPE_SET)
        value = type_set(arena, value);
    else if (column->shape == SHAPE_SEQUENCES || column->shape == SHAPE_SEQUENCE)
        value = type_sequence(arena, value);
    return shape_is_keyed(column->shape) ? type_relation(arena, column->key_type, value) : value;
}

bool column_build(Dataset *dataset, const ColumnDraft *draft, Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    Column *column = arena_copy(arena, &draft->column, sizeof *column);
    const Builder builder = {
        arena, diagnostics, draft, column, (const Entry *)(void *)draft->entries->data, draft->entries->len};
    column->key_type = shape_is_keyed(column->shape) ? draft->key.type : type_new(arena, TYPE_INTEGER);
    column->value_type = draft->value.type;
    column->type = type_in_rules(arena, column);
    if (!check_bounds(&builder))
        return false;
    column->keys = shape_is_keyed(column->shape)
                       ? pool_of(&builder, &draft->key, present_in(&builder, true), true)
                       : value_range(arena, 0, 1);
    column->values = pool_of(&builder, &draft->value, present_in(&builder, false), false);
    fill_cells(&builder);
    count_uses(&builder);
    column->allowed_keys = allowed_in(&builder, &draft->key, column->keys);
    column->allowed_values = allowed_in(&builder, &draft->value, column->values);
    if (!check_kind(&builder))
        return false;
    column->whole = mutant_column_value(arena, &(Mutant){0}, column);
    return dataset_add_column(dataset, column, diagnostics);
}
