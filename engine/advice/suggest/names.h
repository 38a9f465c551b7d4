// Users' names as a rules file can have them, and new names that clash with none. The arena owns each result.
#pragma once

#include "engine/workspace.h"

bool name_is_writable(const char *name); // in backquotes, on one line
const char *name_in_formula(Arena *arena, const Workspace *workspace, const char *name);
// With nothing in it that could start a comment, a quotation or a section.
const char *name_in_prose(Arena *arena, const char *name);
// The stem, or the stem and a number: the first that no data set and no rule file uses.
const char *name_unused(Arena *arena, const Workspace *workspace, const char *stem);
