// Writes a suite a test at a time, for the three formats.
#pragma once

#include "engine/suites/suite.h"

#include <stdio.h>

typedef const char *Quote(Arena *arena, const char *name);

// How each value of some ports is spelled, worked out once.
typedef struct Spellings {
    const Ports *ports;
    const char ***members; // of each port; NULL where its values are numbers
} Spellings;

// Without `quote`, members are written as numbers.
Spellings spellings_new(Arena *arena, const Ports *ports, Quote *quote);
void spellings_append(const Spellings *spellings, const uint8_t *row, char separator, GString *out);
// Writes and empties the text. A failure shows in the stream's error flag.
void lines_flush(GString *text, FILE *out);
