// A way through a tree, such as `points[position=normal]/id`. Steps have a / between them, and a list stands
// for its items. A step is a name, `*` for any name, `**` for any depth, `.` for the value itself, or `$key`
// for the name that the value has in its map. `[path=text]` keeps the values from which the path leads to the
// text. A backslash makes the next character plain.
#pragma once

#include "datasets/formats/tree.h"

typedef struct Path Path;

const Path *path_parse(Arena *arena, const char *text); // NULL if it is none; the arena owns it
const char *path_quote(Arena *arena, const char *name); // as a step, or as the text of a condition
// Adds what the path leads to, in the order of the file. Nulls are left out.
void path_follow(const Path *path, const Tree *from, GPtrArray *found);
