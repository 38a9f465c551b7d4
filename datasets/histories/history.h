// The relations of a data set that depend on time. Each is an ordinary column, whose key is its arguments and
// then the instant, so nothing that mutates or evaluates needs to know of time. The data set's arena owns it.
#pragma once

#include "datasets/builder.h"
#include "datasets/project.h"

typedef struct Signal {
    const SignalDeclaration *declared;
    Extent arguments; // without a type if there are none
    Extent value;
    Value tracks; // every tuple of arguments; one value of no meaning if there are none
    const Column *column;
} Signal;

// Key `k` of a signal's column is track `k / length` at instant `from + k % length`.
typedef struct History {
    int64_t from;
    uint32_t length;
    GPtrArray *signals; // those that depend on time
} History;

enum { MOST_SIGNAL_CELLS = 1000000 };

static inline int64_t history_last(const History *history) {
    return history->from + history->length - 1;
}

static inline bool column_is_timed(const Column *column) {
    return column->signal && column->signal->declared->flow != FLOW_FIXED;
}

static inline const Signal *history_signal(const History *history, guint index) {
    return history->signals->pdata[index];
}

static inline Value signal_value(const Signal *signal, uint32_t key) { // of a cell that is not open
    return signal->column->values.items[signal->column->cells[key].items[0]];
}

const char *track_name(Arena *arena, const Signal *signal, uint32_t track); // "speed(s1)"
uint32_t signal_first_gap(const Signal *signal);                            // a key, or NO_ELEMENT
bool history_has_gaps(const History *history);                              // which may be NULL
// An error for each signal with a gap, or only for each such input. True if there is none.
bool history_check_gaps(const Dataset *dataset, bool only_inputs, Diagnostics *diagnostics);

// Adds the signal's column. `cells` has an entry for each key, in their order, whose keys are filled in here.
bool signal_build(Dataset *dataset, Signal *signal, Column column, GArray *cells, Diagnostics *diagnostics);
// A copy in which the gaps have these values: for each signal, one for each key. NULL after an error.
const Dataset *history_filled(Arena *arena, const Dataset *dataset, Value *const *values,
                              Diagnostics *diagnostics);
