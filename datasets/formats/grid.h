// Rows of text, as a reader of a tabular format hands them over. The first row is the header.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

typedef struct Field {
    const char *text; // as it stands in the cell, blanks and line ends included
    Place place;
} Field;

typedef struct Row {
    const Field *fields;
    uint32_t count;
} Row;

typedef struct Grid {
    const Source *source;
    GArray *rows; // blank ones left out
    char delimiter;
} Grid;
