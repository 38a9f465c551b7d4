// Writes a mutant into the text of a file that was read, and leaves the rest of the text as it was.
#pragma once

#include "datasets/dataset.h"
#include "datasets/edit.h"

const char *rewrite_obstacle(const Column *column); // why its edits cannot be written, or NULL
bool mutant_changes_source(const Mutant *mutant, const Source *source);
const char *source_rewritten(Arena *arena, const Dataset *dataset, const Source *source,
                             const Mutant *mutant);
