// Reads delimited text with libcsv. The delimiter is the one that a first line `sep=;` names, or else
// whichever of comma, semicolon, tab and bar divides the rows most evenly.
#pragma once

#include "datasets/formats/grid.h"

// The arena owns the grid; NULL after an error.
const Grid *csv_read(Arena *arena, const Source *source, Diagnostics *diagnostics);
const Grid *csv_read_delimited(Arena *arena, const Source *source, char delimiter, Diagnostics *diagnostics);
