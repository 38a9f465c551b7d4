// The compiler and the flags that give a file its meaning: include paths, macros, the dialect and the target.
// Flags for warnings, optimisation and output are dropped.
#pragma once

#include "engine/scoring/source/model.h"

// The compilation database that the request names or the current folder has, or an empty list. The arena
// owns it; NULL after an error.
const json_t *flags_database(Arena *arena, const Request *request, Diagnostics *diagnostics);
// Gives the file its recipes: from the database, from the build, which may be NULL, or else from the words of
// the commands. Each ends with --cflag.
void flags_find(Arena *arena, const json_t *database, const Build *build, const Request *request,
                CodeFile *file);
