// Reads delimited text with libcsv. The delimiter is the one that a first line `sep=;` names, or else
// whichever of comma, semicolon and tab the header uses most.
#pragma once

#include "datasets/formats/grid.h"

// The arena owns the grid; NULL after an error.
const Grid *csv_read(Arena *arena, const Source *source, Diagnostics *diagnostics);
