// Scores over many generated suites, for --seeds and --study. One list of mutants and one set of inquests
// serve them all, since an equivalent mutant survives whichever suite was heard first.
#pragma once

#include "engine/scoring/controllers/venue.h"
#include "engine/scoring/rulings.h"

// A subject whose mutants have been judged and examined once.
typedef struct Entrant {
    const char *name;
    const Venue *venue;
    Scoring scoring;
    const Ruling *rulings;
} Entrant;

uint64_t seeds_wanted(const Request *request);

// They add "seeds", and "controllers" and "rows", with the counts that `document_tally` goes by. False after
// an error.
bool study_seeds(const Request *request, const Entrant *entrant, json_t *document, Diagnostics *diagnostics);
bool study_strategies(const Request *request, const Entrant *entrants, uint32_t count, json_t *document,
                      Diagnostics *diagnostics);
