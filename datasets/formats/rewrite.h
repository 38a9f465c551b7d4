// Writes a mutant into the text of a file that was read, and leaves the rest of the text as it was.
#pragma once

#include "datasets/dataset.h"
#include "datasets/edit.h"

bool mutant_changes_source(const Mutant *mutant, const Source *source);
const char *source_rewritten(Arena *arena, const Source *source, const Mutant *mutant);
