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

bool violations_complete(const Binder *outermost, Value *binding, ViolationVisit *visit, void *data) {
    uint32_t open = 0;
    while (open < outermost->count &&
           (binding[open].tag != VALUE_ANY || outermost->variables[open]->type->tag != TYPE_NAMED))
        open++;
    if (open == outermost->count)
        return visit(binding, data);
    bool going = true;
    for (uint32_t element = 0; going && element < type_size(outermost->variables[open]->type); element++) {
        binding[open] = value_number(element);
        going = violations_complete(outermost, binding, visit, data);
    }
    binding[open] = ANY_VALUE;
    return going;
}
