// Evolves mutators against a judge, to find compound mutants that it misses. The judge is only a callback.
//
// A program earns by how close its mutants come to surviving, and each behaviour pays less the more often it
// has been seen, so that the search moves on from one hole to the next.
#pragma once

#include "gp/interpreter.h"

typedef struct Appraisal {
    double closeness;   // 1 for a survivor, and less the worse it was caught
    uint64_t behaviour; // equal for mutants that teach the same
    bool last;          // the budget is spent
} Appraisal;

// Is given each distinct, well-formed mutant once, and never a single fault.
typedef Appraisal Appraise(const Mutant *mutant, const Program *program, void *data);

// The last two are there to measure the first against.
typedef enum Tactic { TACTIC_FULL, TACTIC_WITHOUT_SLIPS, TACTIC_RANDOM } Tactic;

typedef struct Hunt {
    const Ground *ground;
    const Site *site; // where each mutant starts
    uint64_t seed;
    Tactic tactic;
    Appraise *appraise;
    void *data;
} Hunt;

// Ends when the budget is spent, or new mutants have run out.
void hunt_run(const Hunt *hunt);
