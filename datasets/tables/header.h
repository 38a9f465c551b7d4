// Finds the header of a table, below any titles, and gives each column its path through the header's rows.
// Rows that the project declares are taken as they are. A header of several rows that no merged cell shows
// is a guess, and earns a warning.
#pragma once

#include "datasets/tables/table.h"

// Fills in the table's width, the rows of its header, and a slot for each column. False after an error.
bool header_read(const TableReader *reader);
