// Cuts the cells of a column into items. How they are cut is decided once for the whole column, so that two
// cells which look alike never read differently.
#pragma once

#include "datasets/tables/table.h"

// Fills in the items and the cells of a slot, from the rows of its table.
void cells_read(const TableReader *reader, Slot *slot);

const char *cell_plain(Arena *arena, const char *text); // without HTML or stray blanks
bool cell_means_empty(const char *plain);
