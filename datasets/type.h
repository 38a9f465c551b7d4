// B's types, and unification for inferring them. Types live in the arena that made them.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

typedef struct Type Type;

// A named finite set of elements. An element is its index here. BOOL is one: FALSE, then TRUE.
typedef struct Domain {
    const char *name;
    GPtrArray *elements; // their names
    Type *type;
    bool open; // tables may add elements to it
} Domain;

typedef enum TypeTag {
    TYPE_UNKNOWN,
    TYPE_PREDICATE,
    TYPE_INTEGER,
    TYPE_STRING,
    TYPE_NAMED,
    TYPE_PAIR,
    TYPE_SET,
} TypeTag;

// The digits after the point of a number, which is kept as a scaled integer. A literal's are open until it
// meets a column's.
typedef struct Scale {
    bool open;
    unsigned decimals;
    struct Scale *same; // what an open one was found to be
} Scale;

struct Type {
    TypeTag tag;
    const Domain *domain; // TYPE_NAMED
    Type *first;          // TYPE_PAIR; the members of a TYPE_SET; what a TYPE_UNKNOWN was found to be
    Type *second;         // TYPE_PAIR
    Scale *scale;         // TYPE_INTEGER; NULL for whole numbers
};

Type *type_new(Arena *arena, TypeTag tag);
Type *type_number(Arena *arena, Scale scale);
Scale type_scale(const Type *type);
Type *type_pair(Arena *arena, Type *first, Type *second);
Type *type_set(Arena *arena, Type *member);
Type *type_relation(Arena *arena, Type *key, Type *value);
Type *type_sequence(Arena *arena, Type *item);

Type *type_resolve(Type *type);                // looks through an unknown that has been found
Type *type_instance(Arena *arena, Type *type); // a copy with unknowns of its own
bool type_unify(Type *a, Type *b);
// Rewrites the type in place so that no part needs resolving. Returns false if a part was still unknown;
// that part is now INTEGER.
bool type_settle(Type *type);

// The rest need settled types, but for `type_text`.
bool type_equal(const Type *a, const Type *b);
bool type_is_finite(const Type *type);
const char *type_text(Arena *arena, Type *type);

static inline uint32_t type_size(const Type *named) {
    return named->domain->elements->len;
}
