// Digests of all that a piece of work can depend on, for the ledger. They are the same on every machine.
#pragma once

#include "engine/workspace.h"

// The data set's arena owns them.
typedef struct Digests {
    uint64_t *columns; // of each one's cells, shape and kind
    uint64_t *rules;   // of each one's formula, and the columns that it names

} Digests;

const Digests *station_digests(const Station *station);
const char *workspace_home(const Workspace *workspace); // its first file of data
// Of all that mutators may know of the data.
uint64_t ground_digest(const Dataset *dataset, const Project *project);
