// Finds the rows of a table below its header, and the key of each. Notes and totals at the end, headings
// between the rows and a repeated header are no rows. A row without a key continues the one above.
#pragma once

#include "datasets/tables/table.h"

// Fills in the table's lines, and the items of its key. `parts` are the slots that make up the key. A key
// with two rows is an error if `strict`, unless the table is declared to merge them. False after an error.
bool rows_read(const TableReader *reader, const GPtrArray *parts, bool strict);
