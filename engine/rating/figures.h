// What a campaign measured on one data set: a tally for each subject column and kind.
#pragma once

#include "datasets/dataset.h"
#include "engine/campaign/digests.h"
#include "engine/campaign/ledger.h"
#include "engine/campaign/rule_panel.h"
#include "engine/rating/stretch.h"

// Why the sampling of a row ended.
typedef enum Stop { STOP_EXHAUSTED, STOP_CONVERGED, STOP_LIMIT } Stop;

typedef struct Figure {
    Tally *tally;
    Stop stop;
    bool drawn;          // single faults were too many to judge them all
    uint64_t population; // about how many, then
    uint64_t harmless;   // survivors that a review has called so
    Mutant survivor;     // the first, if there is any
} Figure;

// Indexed by column and then by kind. A column of the reference has no tallies.
typedef Figure Figures[DAMAGE_COUNT];

// The verdicts on one docket: its part of the kill matrix.
typedef struct Hearing {
    const Docket *docket;
    Cell checks;                 // that read its column
    const Word *const *detected; // by each of those
    const Word *survivors;
} Hearing;

typedef struct Rater {
    const Dataset *dataset;
    const Panel *panel;
    const Digests *digests;
    Ledger *ledger; // this and the next, from `rater_use`; may be NULL
    uint64_t ground_digest;
    Compiled compiled;
    uint64_t most_faults; // of a row that is judged whole; 0 for any number
    unsigned jobs;
    uint64_t seed;
    Audit audit;
    // If set, is shown each surviving single fault, by the thread that found it.
    void (*keep)(void *keeper, unsigned thread, const Mutant *mutant, Damage damage);
    void *keeper;
    // If set, is shown each hearing, by the thread that held it, in any order.
    void (*observe)(void *observer, unsigned thread, const Hearing *hearing);
    void *observer;
} Rater;

// With the station's rules as its panel, which is NULL after an error.
Rater rater_new(Station *station, const Request *request, Diagnostics *diagnostics);
// Has it keep its results in the ledger, and say in the document how its rules run.
void rater_use(Rater *rater, Ledger *ledger, const Project *project, json_t *document);
Cell rater_checks(Arena *arena, const Rater *rater, const Word *columns); // that read any of these
// Of the data, the seed and these checks: all that decides what they make of a mutator's mutants.
uint64_t rater_digest(const Rater *rater, Cell checks);
// Every single fault. The data set's arena owns the result; NULL after an error.
Figures *rate_exactly(const Rater *rater, Diagnostics *diagnostics);
