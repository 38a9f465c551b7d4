// A deterministic, completely specified Mealy machine. State 0 is the initial one. An arena owns it.
#pragma once

#include "base/source.h"

typedef struct Mealy {
    uint32_t states;
    uint32_t inputs;
    uint32_t outputs;
    uint32_t *next; // this and the next are indexed by `mealy_at`
    uint32_t *output;
    const char **state_names; // these three are NULL in a machine that was abstracted from a model
    const char **input_names;
    const char **output_names;
    const Source *source; // that it was read from, or NULL
    const Place *places;  // of each transition there, by `mealy_at`; may be NULL
} Mealy;

static inline size_t mealy_at(const Mealy *machine, uint32_t state, uint32_t input) {
    return (size_t)state * machine->inputs + input;
}

// The reachable states, with equivalent ones merged, in breadth-first order. Inputs and outputs keep their
// numbers.
const Mealy *mealy_minimal(Arena *arena, const Mealy *machine);

// Whether the file's name ends as that of a Mealy machine does: .dot, .gv or .csv.
bool mealy_is_named(const char *path);
const Mealy *mealy_read(Arena *arena, FileName file, Diagnostics *diagnostics); // NULL after an error
// Appends the machine as DOT that `mealy_read` reads back.
void mealy_draw(const Mealy *machine, GString *out);
