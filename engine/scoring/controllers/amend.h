// --extend and --reduce: a suite with the killing tests added, and one with no more tests than its kills
// need. Each new suite is run on the mutants before it is stored, so that what is said of it has been
// measured.
#pragma once

#include "engine/scoring/controllers/venue.h"
#include "engine/scoring/rulings.h"

typedef struct Amendment {
    const Venue *venue;
    const Suite *suite;
    const Scoring *scoring;
    const Ruling *rulings; // for reducing, with the whole matrix
    json_t *document;      // gets "extended" or "reduced"
} Amendment;

// False after an error.
bool amend_extend(const Amendment *amendment, const char *path, Diagnostics *diagnostics);
bool amend_reduce(const Amendment *amendment, const char *path, Diagnostics *diagnostics);
