// How a reader hands a column over: it says what was declared, lists what it read, and calls `column_build`,
// which chooses the pools and refuses data that breaks the declaration.
#pragma once

#include "datasets/dataset.h"

// A type with the bounds that were declared for the integers in it.
typedef struct Extent {
    Type *type;
    bool has_low;
    bool has_high;
    bool finite; // a declared range, every member of which is a value; NAT is bounded, yet not this
    int64_t low;
    int64_t high;
    const struct Extent *first; // of a pair; NULL where nothing is bounded
    const struct Extent *second;
    const Value *members; // of a declared set, such as {30, 60, 90} or a constant; NULL if there is none
    bool advisory;        // that set can be mutated itself, so it only widens the pool
} Extent;

static inline Extent extent_of_range(Type *type, int64_t low, int64_t high) {
    return (Extent){
        .type = type, .has_low = true, .has_high = true, .finite = true, .low = low, .high = high};
}

// One value of one cell, or a key with an empty cell.
typedef struct Entry {
    Value key;
    Value value;
    bool empty;
    Place place;
} Entry;

typedef struct ColumnDraft {
    Column column; // names, place, shape, kind and subject; the rest is filled in
    Extent key;
    Extent value;
    bool never_empty; // a nested column of POW1 or seq1: a key whose cell is emptied leaves its domain

    GArray *entries; // of Entry; those of one ordered cell in their order
} ColumnDraft;

bool column_build(Dataset *dataset, const ColumnDraft *draft, Diagnostics *diagnostics);
