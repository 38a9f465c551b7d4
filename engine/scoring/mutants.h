// Lists of a subject's mutants. A list is a GArray of Mutant, each admitted and there once. The arena owns
// it, and any number of juries may judge it.
#pragma once

#include "engine/scoring/jury.h"
#include "engine/scoring/subject.h"

GArray *mutants_single(Arena *arena, const Subject *subject); // every single fault

typedef struct Breeding {
    const Subject *subject;
    uint64_t budget; // the most mutants to make
    uint64_t seed;
    unsigned jobs;
    const Jury *against; // NULL evolves the mutators without looking at any suite
} Breeding;

// Appends compound mutants from evolved mutators. False after an error.
bool mutants_add_compound(Arena *arena, const Breeding *breeding, GArray *mutants, Diagnostics *diagnostics);
