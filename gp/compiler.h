// Compiles mutators to machine code through libgccjit: one batch, and equal programs once.
#pragma once

#include "gp/language.h"
#include "gp/mutation.h"

typedef struct Compilation {
    size_t programs; // that differ
    bool cached;
    const char *failure; // why there is no code, or NULL
} Compilation;

// Gives each program its function, or NULL after a failure. The code lasts as long as the arena.
Compilation programs_compile(Arena *arena, const Program *const *programs, size_t count,
                             MutatorFunction **functions);
