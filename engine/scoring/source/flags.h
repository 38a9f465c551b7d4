// The compiler and the flags that give a file its meaning: include paths, macros, the dialect and the target.
// Flags for warnings, optimisation and output are dropped.
#pragma once

#include "engine/scoring/source/model.h"

// The compilation database that the request names or the current folder has, or an empty list. The arena
// owns it; NULL after an error.
const json_t *flags_database(Arena *arena, const Request *request, Diagnostics *diagnostics);
// From the file's entry in the database, or else from the commands; and then from --cflag.
void flags_find(Arena *arena, const json_t *database, const Request *request, CodeFile *file);
