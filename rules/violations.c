#include "rules/violations.h"

// The index holds each binding as a Value whose items are its values.
static guint hash_binding(const void *binding) {
    return (guint)value_hash(0, *(const Value *)binding);
}

static gboolean equal_bindings(const void *a, const void *b) {
    return value_equal(*(const Value *)a, *(const Value *)b);
}

Violations *violations_new(Arena *arena, const Binder *outermost) {
    Violations *violations = ARENA_NEW(arena, Violations);
    *violations = (Violations){arena, outermost, arena_list(arena),
                               arena_adopt(arena, g_hash_table_new(hash_binding, equal_bindings),
                                           (GDestroyNotify)g_hash_table_unref),
                               false};
    return violations;
}

void violations_add(Violations *violations, const Value *binding) {
    Value whole = value_sorted_set(binding, violations->outermost->count);
    if (g_hash_table_contains(violations->index, &whole))
        return;
    whole = value_copy(violations->arena, whole);
    g_hash_table_add(violations->index, arena_copy(violations->arena, &whole, sizeof whole));
    g_ptr_array_add(violations->bindings, (void *)whole.items);
    for (uint32_t i = 0; i < whole.count; i++)
        violations->has_wildcards |= binding[i].tag == VALUE_ANY;
}

bool violations_cover(const Violations *violations, const Value *binding) {
    const Value whole = value_sorted_set(binding, violations->outermost->count);
    if (!violations->bindings->len)
        return false;
    if (g_hash_table_contains(violations->index, &whole))
        return true;
    for (guint v = 0; violations->has_wildcards && v < violations->bindings->len; v++) {
        const Value *known = violations->bindings->pdata[v];
        uint32_t i = 0;
        while (i < whole.count && (known[i].tag == VALUE_ANY || value_equal(known[i], binding[i])))
            i++;
        if (i == whole.count)
            return true;
    }
    return false;
}

static bool is_elements(const Type *type) {
    return type->tag == TYPE_PAIR ? is_elements(type->first) && is_elements(type->second)
                                  : type->tag == TYPE_NAMED;
}

// The first part of the value that is still ANY_VALUE, with its type.
static Value *open_part(Value *value, const Type **type) {
    const Type *pair = *type;
    for (uint32_t half = 0; value->tag == VALUE_PAIR && half < 2; half++) {
        *type = half ? pair->second : pair->first;
        Value *open = open_part((Value *)&value->items[half], type);
        if (open)
            return open;
    }
    return value->tag == VALUE_ANY ? value : NULL;
}

bool violations_complete(const Binder *outermost, Value *binding, ViolationVisit *visit, void *data) {
    const Type *type = NULL;
    Value *open = NULL;
    for (uint32_t i = 0; i < outermost->count && !open; i++) {
        type = outermost->variables[i]->type;
        open = is_elements(type) ? open_part(&binding[i], &type) : NULL;
    }
    if (!open)
        return visit(binding, data);
    Value halves[] = {ANY_VALUE, ANY_VALUE};
    bool going = true;
    for (uint32_t element = 0; going && element < (type->tag == TYPE_PAIR ? 1 : type_size(type)); element++) {
        *open = type->tag == TYPE_PAIR ? (Value){.tag = VALUE_PAIR, .count = 2, .items = halves}
                                       : value_number(element);
        going = violations_complete(outermost, binding, visit, data);
    }
    *open = ANY_VALUE;
    return going;
}
