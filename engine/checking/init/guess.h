// What `init` guesses beyond what reading does. Each guess goes into the project, which the arena owns.
#pragma once

#include "datasets/dataset.h"
#include "datasets/project.h"

// Declares a column for each state in compound items such as `t11:p`, and leaves out sheets that are no
// tables.
void guess_tables(Arena *arena, Project *project, const GArray *files);
// The words of pack:routes that the headers suggest, as ProjectDefines.
GArray *guess_words(Arena *arena, const Dataset *dataset);
const char *word_type_name(const char *word); // what the values of one of those words are: "Point"
