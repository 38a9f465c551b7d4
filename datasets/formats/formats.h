// Tells the format of a data file by its ending, and has its reader make grids of it.
#pragma once

#include "datasets/formats/input.h"

// NULL after an error. A B machine is only decoded: it has no grids, and its source is left to the caller.
const Input *input_read(Arena *arena, const Project *project, FileName file, Diagnostics *diagnostics);

bool path_is_machine(const char *path);
bool path_is_data(const char *path); // whether its ending is that of any format
bool declaration_is_for(const TableDeclaration *table, const char *path);
