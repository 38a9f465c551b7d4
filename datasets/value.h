// Plain immutable values. A set is sorted and has no repeats, so equal values have equal structure.
// An element is a number: only the value's static type tells it from an integer. Arenas own the parts.
#pragma once

#include "datasets/type.h"

typedef enum ValueTag { VALUE_NUMBER, VALUE_STRING, VALUE_PAIR, VALUE_SET, VALUE_ANY } ValueTag;

typedef struct Value {
    ValueTag tag;
    uint32_t count; // of items
    union {
        int64_t number;
        const char *text;
        const struct Value *items;
    };
} Value;

// Stands for every value of an infinite type, in a violation that holds for them all.
#define ANY_VALUE ((Value){.tag = VALUE_ANY})
#define EMPTY_SET ((Value){.tag = VALUE_SET})

static inline Value value_number(int64_t number) {
    return (Value){.tag = VALUE_NUMBER, .number = number};
}

static inline Value value_string(const char *text) {
    return (Value){.tag = VALUE_STRING, .text = text};
}

// From items that are sorted and distinct already. The array is kept, not copied.
static inline Value value_sorted_set(const Value *items, uint32_t count) {
    return (Value){.tag = VALUE_SET, .count = count, .items = items};
}

static inline Value value_first(Value pair) {
    return pair.items[0];
}

static inline Value value_second(Value pair) {
    return pair.items[1];
}

static inline Value *value_array(Arena *arena, size_t count) {
    return arena_take(arena, count * sizeof(Value));
}

static inline Value value_pair(Arena *arena, Value first, Value second) {
    Value *items = value_array(arena, 2);
    items[0] = first;
    items[1] = second;
    return (Value){.tag = VALUE_PAIR, .count = 2, .items = items};
}

Value value_set(Value *items, uint32_t count); // sorts the array in place, and keeps it
Value value_sequence(Arena *arena, const Value *items, uint32_t count);
Value value_range(Arena *arena, int64_t low, uint32_t count);
Value value_product(Arena *arena, Value left, Value right);
Value value_copy(Arena *arena, Value value);

int value_compare_any(Value a, Value b);

static inline int value_compare(Value a, Value b) {
    return a.tag == VALUE_NUMBER && b.tag == VALUE_NUMBER ? (a.number > b.number) - (a.number < b.number)
                                                          : value_compare_any(a, b);
}

uint64_t value_hash(uint64_t hash, Value value);

static inline bool value_equal(Value a, Value b) {
    return !value_compare(a, b);
}

#define VALUE_ABSENT UINT32_MAX
uint32_t value_find(Value set, Value member);      // its index, or VALUE_ABSENT
Value value_pairs_from(Value relation, Value key); // the pairs that start with the key
bool value_is_sequence(Value relation);

static inline bool value_has(Value set, Value member) {
    return value_find(set, member) != VALUE_ABSENT;
}

// In B notation, with elements spelled as in the input. Sets are cut off after `most` members, unless it is
// 0.
const char *value_text(Arena *arena, const Type *type, Value value, uint32_t most);

// As a B machine would have it: a string in quotes, and a name that is no identifier in backquotes.
const char *value_literal(Arena *arena, const Type *type, Value value);

// A set under construction, in an arena. All zero is empty.
typedef struct ValueList {
    Value *items;
    uint32_t count;
    uint32_t capacity;
} ValueList;

void value_list_add(Arena *arena, ValueList *list, Value value);

static inline Value value_list_set(const ValueList *list) {
    return value_set(list->items, list->count);
}
