// Runs suites on a specimen in a worker, with the outcome that `run` gives. Tests keep their order, and one
// is left out only where it is certain to run just as it did on the original.
#pragma once

#include "engine/scoring/controllers/module.h"
#include "engine/suites/running/harness.h"

// What the original did on a suite.
typedef struct Record {
    const Suite *suite;
    uint64_t bound; // on the steps of one call of the controller, past which it is suspected of looping
    bool forgetful; // every reset leaves it in one state
    bool tabled;    // it reads the route's table
    Word *reached;  // sites
    Word *tests;    // for each site, those that reach it, in their steps or in the reset that follows them
} Record;

// For one thread at a time. The arena owns it.
typedef struct Auditorium {
    const Request *request;
    uint32_t sites;
    Harness *harness;
    volatile bool *unloadable; // shared
    const char *trouble;       // once a run has failed for reasons that are not the specimen's
} Auditorium;

Auditorium auditorium_new(Arena *arena, const Request *request, uint32_t sites, size_t most_failures);

// Runs the original up to its first failure. If there is none, the record is complete, and the arena owns it.
Findings audition_original(Arena *arena, Auditorium *room, const Specimen *original, Record *record);
bool record_reaches(const Record *record, const Choices *choices);

// Which failures of each suite are wanted.
typedef enum Wanted { WANT_FIRST, WANT_FIRST_EXPLAINED, WANT_ALL } Wanted;

// A failure's session is an index of the records. One without `tests` has all of its suite run.
Findings audition(Auditorium *room, const Specimen *specimen, const Record *records, uint32_t count,
                  Wanted wanted);
