// Turns the typed tables of a data set into its columns. A column is named as declared, or else by its
// header, with its table's name in front where the header alone would be ambiguous.
#pragma once

#include "datasets/tables/table.h"

// False after an error.
bool columns_add(Dataset *dataset, const GPtrArray *tables, Diagnostics *diagnostics);

const Source *column_source(const Column *column); // the file that holds its cells
