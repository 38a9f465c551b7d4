// Copies of folders. Links are never followed, so nothing outside a copy is written or removed.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

// An absolute path as it is reached from `root`, or NULL if it is outside.
const char *path_within(const char *root, const char *path);
// The text with each mention of the folder `from`, or of a path in it, moved to `to`.
const char *text_relocated(Arena *arena, const char *text, const char *from, const char *to);

void folder_remove(int parent, const char *name); // or a file; uses only libc

// Makes `to` like `from`, where files that agree in size, mode and time count as alike. Returns NULL, or what
// went wrong.
const char *folder_mirror(Arena *arena, const char *from, const char *to);
// The same for a user's folder, which the copy must not lead back to: links and CMake's build folders are
// relocated, C files look new so that they are compiled, and .git is left out.
const char *folder_transplant(Arena *arena, const char *from, const char *to);

// Tells whether anything in a folder may have changed, without looking at every file.
typedef struct Lookout {
    int events; // -1 to begin with, and where the system has no more to give
    bool complete;
} Lookout;

void lookout_post(Lookout *lookout, const char *folder); // forgets what it has seen
bool lookout_saw_change(const Lookout *lookout);
void lookout_clear(Lookout *lookout);
