// Text in a CSV cell that stays text. A spreadsheet would run a cell that starts as a formula does, so such a
// cell gets an apostrophe before it.
#pragma once

#include <glib.h>

void cell_append_csv(GString *out, const char *text); // in quotes
const char *cell_unguarded(const char *text);         // without such an apostrophe
