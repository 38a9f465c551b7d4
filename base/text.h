// Small services on UTF-8 text: safe printing, widths, trimming, and the nearest known name.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

// Appends text with whatever could steer a terminal replaced. Tabs and line ends become spaces.
void text_append_printable(GString *out, const char *text, size_t length);
size_t text_width(const char *text); // in terminal cells

// White space, including the non-breaking and zero-width kinds that word processors leave behind.
bool text_is_blank(gunichar character);
// A copy without blanks at its ends, with each inner run of them as one space and none of zero width.
char *text_tidy(Arena *arena, const char *text, size_t length);

// Reads a whole decimal integer: an optional sign and digits, and nothing else.
bool text_to_integer(const char *text, int64_t *result);

// Finds the name most like `wanted` among those offered. Start from `(Nearest){.wanted = …}`.
typedef struct Nearest {
    const char *wanted;
    const char *best;
    size_t distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *name);
void nearest_offer_keys(Nearest *nearest, GHashTable *names);
// "; did you mean 'x'?", or "" when nothing was close.
const char *nearest_hint(const Nearest *nearest, Arena *arena);
