// Digests of all that a piece of work can depend on, for the ledger. They are the same on every machine.
#pragma once

#include "engine/workspace.h"

// The data set's arena owns them.
typedef struct Digests {
    uint64_t *columns; // of each one's cells, shape and kind
    uint64_t *rules;   // of each one's formula, and the columns that it names
    uint64_t data;     // of all its files and columns
} Digests;

const Digests *station_digests(const Station *station);
