// The `review` command: verdicts from flags, from a sheet or from a dialogue, and the sheet to collect them
// in.
#pragma once

#include "engine/mining/verdicts.h"

Action review_survivors;

// Reads the rows of a review sheet whose verdict or reason was changed. A ruling whose row has lost its
// record has none. Of Ruling, with a Place for each in `places`; NULL after an error. The arena owns them.
GArray *sheet_rulings(Arena *arena, const char *path, GArray *places, Diagnostics *diagnostics);

// Goes through the unreviewed groups on standard input and error, storing each verdict as it is given, and
// adding its id to `recorded`. False after an error.
bool interview(const json_t *document, FileName file, json_t *recorded, Diagnostics *diagnostics);
