// One data file on its way to grids. A reader of a format adds its grids, and any types that the file itself
// declares. The arena owns all of it.
#pragma once

#include "datasets/formats/grid.h"
#include "datasets/project.h"

typedef struct Input {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;    // of a workbook, only the path and the digest
    GBytes *bytes;           // as they are on disk
    GPtrArray *declarations; // the project's, for this file and its parts
    GPtrArray *grids;
    GPtrArray *types; // of TypeDeclaration
    GPtrArray *parts; // the names of its sheets or tables, also of those that are left out
    GArray *facts;    // of Statement, from a history
} Input;

// That of the sheet or table of this name, or else that of the whole file, or NULL. `part` may be NULL.
const TableDeclaration *input_declaration(const Input *input, const char *part);
// Notes that the file has this part, and says whether the project leaves it to be read.
bool input_wants(const Input *input, const char *part);
