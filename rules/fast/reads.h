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

// The instances that read target t are instances[starts[t]] up to instances[starts[t + 1]].
typedef struct Readers {
    const uint32_t *starts;
    const uint32_t *instances;
    bool by_value; // some instance has such a target
} Readers;

typedef struct Recorder Recorder;

Recorder *recorder_new(const Dataset *dataset);
void recorder_start(Recorder *recorder, uint32_t instance); // in rising order
void recorder_add(Recorder *recorder, const Column *column, uint32_t target);
// Frees the recorder. The result has an entry for each column, without `starts` where nothing was read.
const Readers *recorder_finish(Recorder *recorder, Arena *arena);
