// One thread's copy of the user's folder, in which texts of the source are built and tested.
#pragma once

#include "engine/scoring/commands/survey.h"
#include "engine/scoring/scratch/stage.h"

// How a test ran on the unmutated switched text.
typedef struct Baseline {
    double seconds;
    uint64_t printed;
    uint64_t steps;
    Word *reached; // sites
} Baseline;

// What all booths share. Only the rehearsal changes it.
typedef struct Brief {
    const Code *code;
    const Request *request;
    const BuildSurvey *survey;
    const char **paths; // of the files, in a copy
    bool instrumented;  // the runtime works in this build
    bool strict;        // the build takes warnings for errors
    Word *off;          // sites that are not switched
    Word *doubted;      // variants that a strict build may refuse
    Baseline *baselines;
} Brief;

// Shared with the runtime in each program under test.
typedef struct Board {
    uint64_t steps;
    uint64_t limit;
    uint8_t attached;
    uint8_t overrun;
    uint8_t spare[6];
    uint8_t sites[]; // the choices, and then the probes
} Board;

typedef struct Booth {
    const Brief *brief;
    Stage *stage;
    Board *board;
    const char *runtime;
} Booth;

Booth *booth_new(Arena *arena, const Brief *brief, Diagnostics *diagnostics); // NULL after an error

// Writes a switched or a counted text in place of the file, with the runtime.
void booth_write_instrumented(const Booth *booth, uint32_t file, const char *text);
void booth_write_switched(const Booth *booth, const char *preface); // all files, in a new copy
// Clears the board, and sets the choices, which may be NULL, and the bound on steps.
void booth_prepare(const Booth *booth, const Choices *choices, uint64_t steps);
Finish booth_build(const Booth *booth, const char *preface, double seconds); // the preface is for the shell

static inline bool booth_reached(const Booth *booth, uint32_t site) {
    return booth->board->sites[code_sites(booth->brief->code) + site];
}
