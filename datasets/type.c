#include "datasets/type.h"

Type *type_new(Arena *arena, TypeTag tag) {
    Type *type = ARENA_NEW(arena, Type);
    type->tag = tag;
    return type;
}

Type *type_number(Arena *arena, Scale scale) {
    Type *type = type_new(arena, TYPE_INTEGER);
    type->scale = arena_copy(arena, &scale, sizeof scale);
    return type;
}

static Scale *scale_root(Scale *scale) {
    while (scale && scale->same)
        scale = scale->same;
    return scale;
}

Scale type_scale(const Type *type) {
    return type->scale ? *scale_root(type->scale) : (Scale){0};
}

static bool unify_scales(const Type *a, const Type *b) {
    const Type *open = type_scale(a).open ? a : b;
    const Type *other = open == a ? b : a;
    if (!type_scale(open).open)
        return type_scale(a).decimals == type_scale(b).decimals;
    Scale *root = scale_root(open->scale);
    if (!other->scale)
        root->open = false;
    else if (root != scale_root(other->scale))
        root->same = other->scale;
    return true;
}

Type *type_pair(Arena *arena, Type *first, Type *second) {
    Type *type = type_new(arena, TYPE_PAIR);
    type->first = first;
    type->second = second;
    return type;
}

Type *type_set(Arena *arena, Type *member) {
    Type *type = type_new(arena, TYPE_SET);
    type->first = member;
    return type;
}

Type *type_relation(Arena *arena, Type *key, Type *value) {
    return type_set(arena, type_pair(arena, key, value));
}

Type *type_sequence(Arena *arena, Type *item) {
    return type_relation(arena, type_new(arena, TYPE_INTEGER), item);
}

Type *type_resolve(Type *type) {
    while (type->tag == TYPE_UNKNOWN && type->first)
        type = type->first;
    return type;
}

Type *type_instance(Arena *arena, Type *type) {
    Type *copy = arena_copy(arena, type_resolve(type), sizeof *type);
    copy->first = copy->first ? type_instance(arena, copy->first) : NULL;
    copy->second = copy->second ? type_instance(arena, copy->second) : NULL;
    return copy;
}

// No type holds itself, and no set or pair holds a predicate.
static bool may_become(const Type *unknown, Type *type) {
    type = type_resolve(type);
    return type != unknown && (!type->first || may_become(unknown, type->first)) &&
           (!type->second || may_become(unknown, type->second));
}

bool type_unify(Type *a, Type *b) {
    a = type_resolve(a);
    b = type_resolve(b);
    if (a == b)
        return true;
    if (a->tag == TYPE_UNKNOWN || b->tag == TYPE_UNKNOWN) {
        Type *unknown = a->tag == TYPE_UNKNOWN ? a : b;
        Type *other = unknown == a ? b : a;
        if (other->tag == TYPE_PREDICATE || !may_become(unknown, other))
            return false;
        unknown->first = other;
        return true;
    }
    return a->tag == b->tag && a->domain == b->domain && unify_scales(a, b) &&
           (!a->first || type_unify(a->first, b->first)) && (!a->second || type_unify(a->second, b->second));
}

bool type_settle(Type *type) {
    Type *found = type_resolve(type);
    bool known = found->tag != TYPE_UNKNOWN;
    if (!known)
        found->tag = TYPE_INTEGER;
    if (found->first && !type_settle(found->first))
        known = false;
    if (found->second && !type_settle(found->second))
        known = false;
    if (found != type)
        *type = *found;
    return known;
}

bool type_equal(const Type *a, const Type *b) {
    return a->tag == b->tag && a->domain == b->domain && type_scale(a).decimals == type_scale(b).decimals &&
           (!a->first || type_equal(a->first, b->first)) && (!a->second || type_equal(a->second, b->second));
}

bool type_is_finite(const Type *type) {
    if (type->tag == TYPE_PAIR || type->tag == TYPE_SET)
        return type_is_finite(type->first) && (!type->second || type_is_finite(type->second));
    return type->tag == TYPE_NAMED;
}

static const char *operand_text(Arena *arena, Type *type) {
    const char *text = type_text(arena, type);
    return type_resolve(type)->tag == TYPE_PAIR ? arena_printf(arena, "(%s)", text) : text;
}

const char *type_text(Arena *arena, Type *type) {
    type = type_resolve(type);
    switch (type->tag) {
    case TYPE_UNKNOWN: return "?";
    case TYPE_PREDICATE: return "a predicate";
    case TYPE_INTEGER:
        return type_scale(type).decimals ? arena_printf(arena, "DECIMAL%u", type_scale(type).decimals)
                                         : "INTEGER";
    case TYPE_STRING: return "STRING";
    case TYPE_NAMED: return type->domain->name;
    case TYPE_PAIR:
        return arena_printf(arena, "%s*%s", operand_text(arena, type->first),
                            operand_text(arena, type->second));
    case TYPE_SET: break;
    }
    return arena_printf(arena, "POW(%s)", type_text(arena, type->first));
}
