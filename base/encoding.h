// Turns the bytes of a text file into UTF-8. Unicode shows itself, and XML may name its encoding. Any other
// file has the encoding that the caller names, or else one that is guessed.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct Decoded {
    const char *text;     // the arena's; NULL if the bytes are no text in this encoding
    const char *encoding; // NULL for Unicode
    bool guessed;
} Decoded;

Decoded encoding_decode(Arena *arena, GBytes *bytes, const char *legacy); // `legacy` may be NULL
bool encoding_is_known(const char *name);
