// A model as a Mealy machine over its input equivalence classes (Peleska, Huang and Hübner, section 4.2).
// A state is a mode with values of the outputs. Two inputs are of one class if they take every state to the
// same state. Z3 finds the classes one by one, so their cost does not depend on the number of input vectors.
#pragma once

#include "engine/suites/mealy.h"
#include "engine/suites/model/model.h"
#include "engine/suites/model/solver.h"

enum { MOST_CELLS = 20000, MOST_STATES = 2000 };

// The model's arena owns it.
typedef struct Abstraction {
    const Model *model;
    Solver *solver;
    Mealy machine;           // not minimal
    const uint8_t **outputs; // the row of each of the machine's outputs
    Proposition *classes;
    const double **members;  // one of each class
    Proposition *conditions; // by `mealy_at`: all inputs that take the state where that class does
} Abstraction;

// NULL after an error. Overlapping guards and livelocks are errors.
const Abstraction *abstraction_new(const Model *model, Diagnostics *diagnostics);
