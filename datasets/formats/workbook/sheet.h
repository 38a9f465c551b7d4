// One worksheet as a grid. Its places are in a text of their own, named "book.xlsx#Sheet", in which lines and
// columns are those of the sheet.
#pragma once

#include "datasets/formats/input.h"
#include "datasets/formats/workbook/values.h"

// `entry` is the sheet's element in the workbook, and `root` that of its own part. NULL after an error.
const Grid *sheet_read(const Input *input, const Book *book, const Tree *entry, const Tree *root);
