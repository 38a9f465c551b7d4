// Sets the fast evaluator's verdicts beside the reference's, on the data of `random_station.h`.
#pragma once

#include "tests/support/random_station.h"

typedef struct Compared {
    unsigned of[2];    // mutants and rules that were compared: missed, and detected
    unsigned compound; // mutants with several edits
} Compared;

// The station in the current folder, with a rule for each predicate, and its judge.
Station *station_with(const GPtrArray *predicates);
void compile_judge(const Station *station);

// Mutants from random mutators: a checker must give the verdicts of the reference.
void compare_mutants(const Station *station, Random *random, unsigned count, Compared *verdicts);
// Random families of single faults: a sweep must give the verdicts of judging each member.
void compare_sweeps(const Station *station, Random *random, unsigned count, Compared *verdicts);
