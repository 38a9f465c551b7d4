#include "engine/station/links.h"

#include <stdlib.h>

Links links_from_pairs(Arena *arena, const Sort *keys, const Sort *values, const GArray *pairs) {
    const Link *all = (const Link *)pairs->data;
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, keys->elements->len + 2);
    int32_t *items = ARENA_ARRAY(arena, int32_t, pairs->len + 1);
    for (guint i = 0; i < pairs->len; i++)
        starts[all[i].key + 2]++;
    for (guint key = 0; key < keys->elements->len; key++)
        starts[key + 2] += starts[key + 1];
    for (guint i = 0; i < pairs->len; i++)
        items[starts[all[i].key + 1]++] = all[i].value;
    return (Links){keys, values, starts, items};
}

static GArray *pairs_new(void) {
    return g_array_new(false, false, sizeof(Link));
}

// Rows are short and are made one after another, so a repeat is near the end.
static void put(GArray *pairs, uint32_t key, int32_t value) {
    for (guint i = pairs->len; i-- && g_array_index(pairs, Link, i).key == key;)
        if (g_array_index(pairs, Link, i).value == value)
            return;
    g_array_append_vals(pairs, &(Link){key, value}, 1);
}

Links links_constant(Arena *arena, const Sort *keys, const Sort *values, int32_t value) {
    g_autoptr(GArray) pairs = pairs_new();
    for (uint32_t key = 0; key < keys->elements->len; key++)
        put(pairs, key, value);
    return links_from_pairs(arena, keys, values, pairs);
}

Links links_identity(Arena *arena, const Sort *sort) {
    const Links links = links_constant(arena, sort, sort, 0);
    for (uint32_t key = 0; key < sort->elements->len; key++)
        links.items[key] = (int32_t)key;
    return links;
}

Links links_inverse(Arena *arena, const Links *links) {
    g_autoptr(GArray) pairs = pairs_new();
    for (uint32_t key = 0; key < links->keys->elements->len; key++)
        for (uint32_t i = links->starts[key]; i < links->starts[key + 1]; i++)
            g_array_append_vals(pairs, &(Link){(uint32_t)links->items[i], (int32_t)key}, 1);
    return links_from_pairs(arena, links->values, links->keys, pairs);
}

Links links_copy(Arena *arena, const Links *links) {
    const size_t keys = links->keys->elements->len;
    return (Links){links->keys, links->values,
                   arena_copy(arena, links->starts, (keys + 1) * sizeof(uint32_t)),
                   arena_copy(arena, links->items, (links->starts[keys] + 1) * sizeof(int32_t))};
}

static bool run_has(Run run, int32_t value) {
    for (uint32_t i = 0; i < run.count; i++)
        if (run.items[i] == value)
            return true;
    return false;
}

static void put_all(GArray *pairs, uint32_t key, Run run) {
    for (uint32_t i = 0; i < run.count; i++)
        put(pairs, key, run.items[i]);
}

// Whether an operator that only leaves values out keeps the one at this place.
static bool keeps(Op op, Run run, uint32_t at, const Links *right, uint32_t key) {
    const int32_t value = run.items[at];
    switch (op) {
    case OP_INTERSECTION: return run_has(links_row(right, key), value);
    case OP_DIFFERENCE: return !run_has(links_row(right, key), value);
    case OP_KEEP_VALUES: return links_row(right, (uint32_t)value).count;
    case OP_DROP_VALUES: return !links_row(right, (uint32_t)value).count;
    case OP_KEEP_KEYS: return links_row(right, key).count;
    case OP_DROP_KEYS: return !links_row(right, key).count;
    case OP_FIRST: return at == 0;
    case OP_LAST: return at + 1 == run.count;
    case OP_FRONT: return at + 1 < run.count;
    case OP_TAIL: return at > 0;
    default: g_assert_not_reached();
    }
}

static int32_t calculate(Op op, int32_t a, int32_t b) {
    switch (op) {
    case OP_PLUS: return a + b;
    case OP_MINUS: return a - b;
    case OP_TIMES: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_MIN: return MIN(a, b);
    case OP_MAX: return MAX(a, b);
    default: g_assert_not_reached();
    }
}

static void make_row(Op op, Run run, const Links *right, uint32_t key, GArray *pairs) {
    int32_t figure = 0;
    switch (op) {
    case OP_CARD: put(pairs, key, (int32_t)run.count); break;
    case OP_BOOL: put(pairs, key, run.count > 0); break;
    case OP_OVERRIDE: put_all(pairs, key, links_row(right, key).count ? links_row(right, key) : run); break;
    case OP_UNION:
        put_all(pairs, key, run);
        put_all(pairs, key, links_row(right, key));
        break;
    case OP_DOM:
        if (run.count)
            put(pairs, key, (int32_t)key);
        break;
    case OP_COMPOSE:
        for (uint32_t i = 0; i < run.count; i++)
            put_all(pairs, key, links_row(right, (uint32_t)run.items[i]));
        break;
    case OP_SUM:
        for (uint32_t i = 0; i < run.count; i++)
            figure += links_row(right, (uint32_t)run.items[i]).items[0];
        put(pairs, key, figure);
        break;
    case OP_MIN:
    case OP_MAX:
        for (uint32_t i = 0; i < run.count; i++)
            figure = i ? calculate(op, figure, run.items[i]) : run.items[i];
        if (run.count)
            put(pairs, key, figure);
        break;
    case OP_PLUS:
    case OP_MINUS:
    case OP_TIMES:
    case OP_DIVIDE:
        for (uint32_t i = 0; i < run.count && links_row(right, key).count; i++)
            put(pairs, key, calculate(op, run.items[i], links_row(right, key).items[0]));
        break;
    default:
        for (uint32_t i = 0; i < run.count; i++)
            if (keeps(op, run, i, right, key))
                put(pairs, key, run.items[i]);
    }
}

Links links_apply(Arena *arena, Op op, const Links *left, const Links *right, const Sort *values) {
    g_autoptr(GArray) pairs = pairs_new();
    for (uint32_t key = 0; key < left->keys->elements->len; key++)
        make_row(op, links_row(left, key), right, key, pairs);
    return links_from_pairs(arena, left->keys, values, pairs);
}

static int compare_values(const void *a, const void *b) {
    return (*(const int32_t *)a > *(const int32_t *)b) - (*(const int32_t *)a < *(const int32_t *)b);
}

void links_sort_rows(const Links *links) {
    for (uint32_t key = 0; key < links->keys->elements->len; key++)
        qsort(links->items + links->starts[key], links_row(links, key).count, sizeof(int32_t),
              compare_values);
}
