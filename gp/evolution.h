// Evolves the mutators that rate a column. The result depends on the seed, the data and the earlier library
// alone: not on the rules, and not on the number of threads.
#pragma once

#include "base/progress.h"
#include "gp/library.h"

enum { MUTATORS_PER_KIND = 2 };

// One column and kind to evolve mutators for.
typedef struct Niche {
    const Ground *ground;
    const Site *site;
    Damage damage;
} Niche;

typedef struct Evolution {
    uint64_t seed;
    unsigned jobs;
    const Library *earlier; // to start the prototype trees from; may be NULL
    Progress *progress;     // advances by one for each niche
} Evolution;

// Whether the column has any mutant of this kind.
bool niche_exists(const Column *column, Damage damage);
// Adds MUTATORS_PER_KIND different mutators for each niche, in the order of the niches.
void evolve_niches(const Evolution *evolution, const GArray *niches, Library *library);
