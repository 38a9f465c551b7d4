// The search for compound survivors: a hunt from each subject column, with an equal share of the budget.
#pragma once

#include "engine/mining/hole.h"
#include "engine/rating/figures.h"
#include "gp/hunt.h"

typedef struct Catch {
    Mutant mutant; // shrunk, and no single fault
    Program finder;
    uint64_t cost; // the mutants that its hunt had judged by then
} Catch;

typedef struct Search {
    const Rater *rater;
    const Ground *ground;
    const Kinship *kinship;
    uint64_t budget; // of mutants to judge, shrinking included
    Tactic tactic;
    bool first_only; // each hunt ends at its first catch
    uint64_t judged; // set by the search
} Search;

// Of Catch, distinct, in the order of the columns. The data set's arena owns it; NULL after an error.
GArray *search_compounds(Search *search, Diagnostics *diagnostics);
