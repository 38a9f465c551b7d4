// Reads users' files as text, however they were saved: in any encoding that `base/encoding.h` knows,
// with any line ends, and with accents composed. The arena owns the result. Files are never written here.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

// A file that the user named, and where they named it.
typedef struct FileName {
    const char *path;
    Place place;
} FileName;

// Each returns NULL after an error. The bytes are the caller's to unref.
GBytes *source_read_bytes(FileName file, Diagnostics *diagnostics);
const Source *source_read(Arena *arena, FileName file, Diagnostics *diagnostics);
// `encoding` is that of a file which is not Unicode and does not name its own. If NULL, it is guessed, with a
// warning.
const Source *source_decode(Arena *arena, const char *path, GBytes *bytes, const char *encoding,
                            Diagnostics *diagnostics);
const char *source_digest(Arena *arena, GBytes *bytes); // SHA-256

// Text that came from no file; `name` stands in for the path.
const Source *source_from_text(Arena *arena, const char *name, const char *text);
