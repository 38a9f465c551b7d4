// A test suite as a judge: a panel whose checks are tests, which can also say how a mutant ended.
#pragma once

#include "engine/campaign/campaign.h"

#include <jansson.h>

typedef enum Fate {
    FATE_KILLED, // this and the next two are detected
    FATE_CRASHED,
    FATE_TIMED_OUT,
    FATE_SURVIVED,
    FATE_UNREACHED,  // survived, as no test reaches it
    FATE_EQUIVALENT, // only ever with a proof
    FATE_UNBUILT,    // does not compile, and counts nowhere
    FATE_COUNT
} Fate;

// What became of a closer look at a survivor. All zero is undecided.
typedef struct Inquest {
    const char *proof;  // of equivalence, with its bounds
    const char *remark; // why it is undecided
    json_t *test;       // the shortest that kills it, as [{"input", "output"}]; the arena owns it
} Inquest;

typedef struct Jury {
    Panel panel; // `hear` stops at the first test that kills, unless the jury was asked for the whole matrix
    Fate (*fate)(const void *seat); // of the last hearing; never FATE_EQUIVALENT
    const char *(*test_name)(Arena *arena, const void *judge, uint32_t test);
    Inquest (*inquire)(Arena *arena, void *seat, const Mutant *mutant); // may be NULL
} Jury;
