// Stored files: a document (a Jansson tree) as MessagePack, with the name of its format, a version and a
// checksum around it. A file is replaced atomically, and one that is cut short or altered is refused.
#pragma once

#include "base/source.h"

#include <jansson.h>

typedef struct StoreFormat {
    const char *name; // in the file and in messages: "mutator library"
    unsigned version; // the newest that this program reads, and the one that it writes
} StoreFormat;

bool store_write(const char *path, StoreFormat format, json_t *document, Diagnostics *diagnostics);

// For the cache: only the user can read it, and it need not outlast a loss of power.
bool store_write_private(const char *path, StoreFormat format, json_t *document);

// The caller owns the document; NULL after an error. `sha256`, if given, gets the file's digest to g_free.
json_t *store_read(FileName file, StoreFormat format, char **sha256, Diagnostics *diagnostics);

// Whether the file starts as a stored file of this format does. It may still be damaged.
bool store_holds(const char *path, StoreFormat format);

// Whether its folder is there, and nothing but an earlier file of this format would be replaced.
bool store_may_write(const char *path, StoreFormat format, Diagnostics *diagnostics);

// Replaces a file with these bytes, all at once or not at all.
bool store_write_bytes(const char *path, const void *bytes, size_t size, Diagnostics *diagnostics);
// The same, for a file that must not be there yet.
bool store_write_new(const char *path, const char *text, Diagnostics *diagnostics);
