// Sorts one data set's survivors into groups as they come, keeping the count and the most plausible of each.
// What it holds in the end does not depend on the order in which they came.
#pragma once

#include "engine/mining/hole.h"
#include "engine/mining/standing.h"
#include "engine/rating/figures.h"
#include "gp/language.h"

typedef struct Find {
    Mutant mutant;
    uint64_t rank;         // the lower, the more plausible
    const Program *finder; // NULL for a single fault
    const Ruling *ruling;  // its own, if any
} Find;

typedef struct Group {
    Hole hole;
    const char *id;
    uint64_t count;
    uint64_t reviewed; // this and the next count survivors, by their own verdicts or the group's
    uint64_t harmless;
    const Ruling *ruling; // the group's, unless it is stale
    GArray *finds;        // by rank; never one that is harmless by its own verdict
    GArray *wanted;       // those whose ids were asked for
    uint64_t worst;       // the rank that a find must beat
} Group;

typedef struct Sieve {
    const Station *station;
    const Kinship *kinship;
    const Standing *standing;
    uint64_t keep;      // finds in each group; UINT64_MAX for all
    GHashTable *wanted; // ids of survivors to keep whatever their rank; may be NULL
    GPtrArray *trays;   // one for each thread
    GPtrArray *groups;  // once settled, the most plausible first
} Sieve;

// The data set's arena owns it. Without finds to keep, the station needs no ground.
Sieve *sieve_new(const Station *station, const Standing *standing, uint64_t keep, GHashTable *wanted,
                 unsigned threads);
void sieve_attach(Sieve *sieve, Rater *rater); // to be shown the surviving single faults
void sieve_add_compound(Sieve *sieve, const Mutant *mutant,
                        const Program *finder); // from one thread; keeps `finder`
// Makes the groups, applies their verdicts, and counts the harmless single faults in the figures.
void sieve_settle(Sieve *sieve, Figures *figures);

bool find_is_near(const Find *find);
