// Reading a run document. A field that is missing reads as empty, so an older document renders too.
#pragma once

#include "base/arena.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline void json_release(void *value) {
    json_decref(value);
}

// Hands a reference over to the arena.
static inline json_t *arena_json(Arena *arena, json_t *value) {
    return arena_adopt(arena, value, json_release);
}

static inline const char *text_or_empty(const json_t *value) {
    const char *text = json_string_value(value);
    return text ? text : "";
}

static inline const char *field_text(const json_t *object, const char *key) {
    return text_or_empty(json_object_get(object, key));
}

static inline bool field_is(const json_t *object, const char *key, const char *text) {
    return !strcmp(field_text(object, key), text);
}

static inline double field_number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

static inline uint64_t field_count(const json_t *object, const char *key) {
    return (uint64_t)json_integer_value(json_object_get(object, key));
}

static inline bool field_true(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

static inline size_t field_size(const json_t *object, const char *key) {
    return json_array_size(json_object_get(object, key));
}

static inline const json_t *field_item(const json_t *object, const char *key, size_t index) {
    return json_array_get(json_object_get(object, key), index);
}

// The faults that a row of figures stands for, and those of them that are missed. A row that was "estimated"
// judged only a sample, which would otherwise count for too little in a total.
static inline uint64_t row_faults(const json_t *row) {
    return field_count(row, json_object_get(row, "estimated") ? "estimated" : "mutants");
}

static inline uint64_t row_missed(const json_t *row) {
    const uint64_t missed = field_count(row, "mutants") - field_count(row, "detected");
    return json_object_get(row, "estimated")
               ? (uint64_t)((double)missed / field_number(row, "mutants") * (double)row_faults(row))
               : missed;
}
