// Reads a controller's source, and builds it and its mutants as `run` would. Each build is made when it is
// first asked for, and kept. Any thread may ask.
#pragma once

#include "engine/scoring/controllers/module.h"

typedef enum Make {
    MAKE_PLAIN,   // the text that a reader would write by hand
    MAKE_COUNTED, // with a bound on steps
    MAKE_CHECKED, // and traps on undefined behaviour; unset variables hold a pattern
    MAKE_ZEROED,  // and they hold zeros instead
} Make;

typedef struct Workshop Workshop;

// Of the request's sources. Without `switching`, every mutant gets a build of its own. The arena owns it and
// its files; NULL after an error, as when the original does not compile.
Workshop *workshop_open(Arena *arena, const Request *request, bool switching, Diagnostics *diagnostics);
const Code *workshop_code(const Workshop *workshop);
bool workshop_is_switching(const Workshop *workshop);
void workshop_stop_switching(Workshop *workshop); // while no other thread uses it

// No choices give the original. Unless the mutant is to be `alone`, or plain, it is a switch in the
// original's module where it can be. Its module is NULL if it does not compile.
Specimen workshop_specimen(Workshop *workshop, const Choices *choices, Make make, bool alone);
