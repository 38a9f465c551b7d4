// Makes a survivor as small as it can be: no cell, and no single change within a cell, can then be undone
// without its being detected.
#pragma once

#include "datasets/edit.h"

// Is asked only about well-formed mutants that change something.
typedef bool Survives(const Mutant *mutant, void *data);

// Stops early at a single fault. The arena owns the result, unless it is the mutant itself.
Mutant mutant_shrink(Arena *arena, Mutant mutant, Survives *survives, void *data);
// The values that come and go, and those that change places in a list.
uint32_t mutant_size(const Mutant *mutant);
