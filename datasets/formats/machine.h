// Reads the clauses of a constants-only B machine. What they mean is left to `constants.h`.
#pragma once

#include "datasets/formula/parser.h"

typedef struct MachineSet {
    Token name;
    GArray *elements; // of Token; NULL for a deferred set
} MachineSet;

// The arena given to `machine_read` owns it.
typedef struct Machine {
    const char *name;
    bool subject;
    GArray *sets;
    GArray *constants; // of Token
    GHashTable *definitions;
    GPtrArray *conjuncts; // of PROPERTIES, with the definitions written out
    GPtrArray *assertions;
    GArray *labels; // of Token: those that follow a label pragma
} Machine;

// NULL after an error.
Machine *machine_read(Arena *arena, const Lexicon *lexicon, const Source *source, Diagnostics *diagnostics);
// The label that stands before a conjunct or an assertion, or NULL.
const char *machine_label(const Machine *machine, const Node *formula);
