// Reads the files of one data set, each by the reader for its format.
#pragma once

#include "datasets/dataset.h"
#include "datasets/formula/lexer.h"
#include "datasets/project.h"

// The arena owns the data set; NULL after an error.
Dataset *dataset_load(Arena *arena, const Lexicon *lexicon, const Project *project, const DatasetFiles *files,
                      GHashTable *hints, Diagnostics *diagnostics);

// Warns of each declared table that no data set has a file for, as its declaration does nothing.
void project_check_tables(const Project *project, Diagnostics *diagnostics);
