// Decides propositions with Z3, over bit vectors and IEEE doubles, so that its answers are exact. Each
// solution is rechecked by `logic_holds`. Z3 is loaded when the first solver is made.
#pragma once

#include "engine/suites/model/logic.h"

typedef struct Solver Solver;

// The logic's arena owns it; NULL after an error.
Solver *solver_new(Logic *logic, Diagnostics *diagnostics);
// Writes inputs for which the proposition holds, or returns false. An input that does not matter is lowest.
bool solver_solve(Solver *solver, Proposition proposition, double *values);

// Is given a solution, and returns a proposition that it satisfies and the next must not. ALWAYS ends the
// search.
typedef Proposition Solved(const double *values, void *data);
void solver_enumerate(Solver *solver, Solved *solved, void *data);

// False, after an error, if any question so far went unanswered, so that a "no" cannot be trusted.
bool solver_was_sure(const Solver *solver, Place place, Diagnostics *diagnostics);
