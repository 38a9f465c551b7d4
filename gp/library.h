// A mutator library: programs, each for one column or for all. It is stored by `evolve`, or written by hand
// as lines of `column: program`.
#pragma once

#include "base/store.h"
#include "datasets/damage.h"
#include "gp/language.h"
#include "gp/mutation.h"

#define EVERY_COLUMN "*"

typedef struct Mutator {
    const char *column;
    Place place;   // where it was written, if it was
    Damage damage; // that it was evolved for; DAMAGE_COUNT if it was written
    Program program;
    double fitness;
    unsigned tried; // different programs that evolution scored to find it; not stored
    MutatorFunction *compiled;
} Mutator;

typedef struct Library {
    GArray *mutators;
    const char *sha256; // of its file, if it was read from one
} Library;

// The arena owns a library.
Library *library_new(Arena *arena);
Library *library_read(Arena *arena, FileName file, Diagnostics *diagnostics); // NULL after an error
bool library_is_stored(const char *path);
bool library_write(const Library *library, const char *path, Diagnostics *diagnostics);
json_t *library_describe(const Library *library); // [{"column", "kind", "program", "fitness"}]

static inline Mutator *library_mutator(const Library *library, guint index) {
    return &g_array_index(library->mutators, Mutator, index);
}

bool mutator_serves(const Mutator *mutator, const Column *column);
