// Which instances of a rule read which parts of a column on the unmutated data. An instance that read nothing
// that a mutant changes would run just as it did, and so is not run again.
#pragma once

#include "datasets/dataset.h"

// A target is all of a column, one cell, or which cells hold one value.
enum { TARGET_WHOLE = 0 };

static inline uint32_t target_of_key(uint32_t key) {
    return 1 + key;
}

static inline uint32_t target_of_value(const Column *column, uint32_t value) {
    return 1 + column->keys.count + value;
}

typedef struct Term Term;

// The instances that used a term of `once.h`.
typedef struct Users {
    const Term *once;
    const GArray *instances; // of uint32_t
} Users;

// The instances that read target t are instances[starts[t]] up to instances[starts[t + 1]].
typedef struct Readers {
    const uint32_t *starts;
    const uint32_t *instances;
    const Word *values; // that some instance has as its target; NULL if there are none
    GArray *users;      // of Users, for the terms that name the column; may be NULL
} Readers;

typedef struct Recorder Recorder;

Recorder *recorder_new(Arena *arena, const Dataset *dataset);
void recorder_start(Recorder *recorder, uint32_t instance); // in rising order
void recorder_add(Recorder *recorder, const Column *column, uint32_t target);
void recorder_add_once(Recorder *recorder, const Term *once);
// Frees the recorder. The arena owns the result, which has an entry for each column, without `starts` where
// nothing was read.
const Readers *recorder_finish(Recorder *recorder);
