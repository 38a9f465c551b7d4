#include "datasets/value.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

int value_compare_any(Value a, Value b) {
    if (a.tag != b.tag)
        return a.tag < b.tag ? -1 : 1;
    if (a.tag == VALUE_NUMBER)
        return (a.number > b.number) - (a.number < b.number);
    if (a.tag == VALUE_STRING)
        return strcmp(a.text, b.text);
    for (uint32_t i = 0; i < a.count && i < b.count; i++) {
        const int order = value_compare(a.items[i], b.items[i]);
        if (order)
            return order;
    }
    return (a.count > b.count) - (a.count < b.count);
}

static int compare_items(const void *a, const void *b) {
    return value_compare(*(const Value *)a, *(const Value *)b);
}

Value value_set(Value *items, uint32_t count) {
    uint32_t ordered = MIN(count, 1);
    while (ordered < count && value_compare(items[ordered - 1], items[ordered]) < 0)
        ordered++;
    if (ordered == count)
        return value_sorted_set(items, count);
    qsort(items, count, sizeof *items, compare_items);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < count; i++)
        if (!value_equal(items[kept - 1], items[i]))
            items[kept++] = items[i];
    return value_sorted_set(items, kept);
}

Value value_sequence(Arena *arena, const Value *items, uint32_t count) {
    Value *pairs = value_array(arena, count);
    for (uint32_t i = 0; i < count; i++)
        pairs[i] = value_pair(arena, value_number((int64_t)i + 1), items[i]);
    return value_sorted_set(pairs, count);
}

Value value_range(Arena *arena, int64_t low, uint32_t count) {
    Value *items = value_array(arena, count);
    for (uint32_t i = 0; i < count; i++)
        items[i] = value_number(low + i);
    return value_sorted_set(items, count);
}

Value value_product(Arena *arena, Value left, Value right) {
    Value *pairs = value_array(arena, (size_t)left.count * right.count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < left.count; i++)
        for (uint32_t j = 0; j < right.count; j++)
            pairs[count++] = value_pair(arena, left.items[i], right.items[j]);
    return value_sorted_set(pairs, count);
}

Value value_copy(Arena *arena, Value value) {
    if (value.tag != VALUE_PAIR && value.tag != VALUE_SET)
        return value; // strings come from the data or the formula, which outlive every evaluation
    Value *items = value_array(arena, value.count);
    for (uint32_t i = 0; i < value.count; i++)
        items[i] = value_copy(arena, value.items[i]);
    value.items = items;
    return value;
}

uint64_t value_hash(uint64_t hash, Value value) {
    if (value.tag == VALUE_NUMBER)
        return hash_mix(hash, (uint64_t)value.number);
    if (value.tag == VALUE_STRING)
        return hash_text(hash, value.text);
    for (uint32_t i = 0; i < value.count; i++)
        hash = value_hash(hash, value.items[i]);
    return hash_mix(hash, value.count);
}

// The index of the first item (or first half of an item) that is not below the target.
static uint32_t lower_bound(Value set, Value target, bool by_first) {
    uint32_t low = 0;
    uint32_t high = set.count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (value_compare(by_first ? value_first(set.items[middle]) : set.items[middle], target) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t value_find(Value set, Value member) {
    const uint32_t index = lower_bound(set, member, false);
    return index < set.count && value_equal(set.items[index], member) ? index : VALUE_ABSENT;
}

Value value_pairs_from(Value relation, Value key) {
    const uint32_t start = lower_bound(relation, key, true);
    uint32_t end = start;
    while (end < relation.count && value_equal(value_first(relation.items[end]), key))
        end++;
    return end == start ? EMPTY_SET : value_sorted_set(relation.items + start, end - start);
}

bool value_is_sequence(Value relation) {
    for (uint32_t i = 0; i < relation.count; i++)
        if (value_first(relation.items[i]).number != (int64_t)i + 1)
            return false;
    return true;
}

static void append_value(GString *out, const Type *type, Value value, uint32_t most, bool nested) {
    if (value.tag == VALUE_ANY) {
        g_string_append(out, "any");
    } else if (type->tag == TYPE_NAMED) {
        g_string_append(out, type->domain->elements->pdata[value.number]);
    } else if (type->tag == TYPE_STRING) {
        g_string_append_printf(out, nested ? "\"%s\"" : "%s", value.text);
    } else if (type->tag == TYPE_PAIR) {
        g_string_append_c(out, '(');
        append_value(out, type->first, value_first(value), most, true);
        g_string_append(out, " |-> ");
        append_value(out, type->second, value_second(value), most, true);
        g_string_append_c(out, ')');
    } else if (type->tag == TYPE_SET) {
        const uint32_t shown = most ? MIN(most, value.count) : value.count;
        g_string_append_c(out, '{');
        for (uint32_t i = 0; i < shown; i++) {
            g_string_append(out, i ? ", " : "");
            append_value(out, type->first, value.items[i], most, true);
        }
        if (shown < value.count)
            g_string_append_printf(out, ", and %u more", value.count - shown);
        g_string_append_c(out, '}');
    } else if (type->tag == TYPE_PREDICATE) {
        g_string_append(out, value.number ? "TRUE" : "FALSE");
    } else {
        const int decimals = (int)type_scale(type).decimals;
        g_string_append_printf(out, "%0*" G_GINT64_FORMAT, decimals + 1 + (value.number < 0), value.number);
        if (decimals)
            g_string_insert_c(out, (gssize)out->len - decimals, '.');
    }
}

const char *value_text(Arena *arena, const Type *type, Value value, uint32_t most) {
    if (type->tag == TYPE_NAMED && value.tag == VALUE_NUMBER)
        return type->domain->elements->pdata[value.number];
    g_autoptr(GString) out = g_string_new(NULL);
    append_value(out, type, value, most, false);
    return arena_text(arena, out->str, out->len);
}

const char *value_literal(Arena *arena, const Type *type, Value value) {
    if (type->tag == TYPE_PAIR)
        return arena_printf(arena, "(%s |-> %s)", value_literal(arena, type->first, value_first(value)),
                            value_literal(arena, type->second, value_second(value)));
    const char *text = value_text(arena, type, value, 0);
    if (type->tag == TYPE_NAMED && !g_regex_match_simple("^[^\\W\\d]\\w*$", text, 0, 0))
        return arena_printf(arena, "`%s`", text);
    if (type->tag != TYPE_STRING)
        return text;
    g_autoptr(GString) escaped = g_string_new(text);
    g_string_replace(escaped, "\\", "\\\\", 0);
    g_string_replace(escaped, "\"", "\\\"", 0);
    return arena_printf(arena, "\"%s\"", escaped->str);
}

void value_list_add(Arena *arena, ValueList *list, Value value) {
    if (list->count == list->capacity) {
        list->capacity = list->capacity ? list->capacity * 2 : 8;
        Value *items = value_array(arena, list->capacity);
        if (list->count)
            memcpy(items, list->items, list->count * sizeof *items);
        list->items = items;
    }
    list->items[list->count++] = value;
}
