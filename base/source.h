// Reads users' files as text, however they were saved: UTF-8 with or without a mark, UTF-16, or else
// Windows-1252, with any line ends. The arena owns the result. Files are never written here.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

// A file that the user named, and where they named it.
typedef struct FileName {
    const char *path;
    Place place;
} FileName;

// Both return NULL after an error. The bytes are the caller's to unref.
GBytes *source_read_bytes(FileName file, Diagnostics *diagnostics);
const Source *source_read(Arena *arena, FileName file, Diagnostics *diagnostics);

// Text that came from no file; `name` stands in for the path.
const Source *source_from_text(Arena *arena, const char *name, const char *text);
