// Compiles controllers into shared objects, in a private folder that goes when the arena does.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

typedef struct Forge {
    const char *folder; // holds the controller header
    const GPtrArray *flags;
} Forge;

const Forge *forge_new(Arena *arena, const GPtrArray *flags, Diagnostics *diagnostics); // NULL after an error
const char *forge_write(Arena *arena, const Forge *forge, const char *name, const char *text,
                        Diagnostics *diagnostics);
// `words` are the sources, and any flags of their own. Returns the path of the object, which has this name;
// or NULL, after an error with what the compiler said. Any thread may call this.
const char *forge_link(Arena *arena, const Forge *forge, const char *name, const GPtrArray *words,
                       Diagnostics *diagnostics);

const char *controller_header(void);
