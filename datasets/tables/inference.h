// Gives the key and each column of every table a type, and enters their names as elements. Declared types
// come first. Then a key is a type of its own, or the type that holds its names already; a column is numbers,
// truth values, the type that holds its names, or else a new type that it shares with the columns it
// overlaps. One whose names are of several types is text.
#pragma once

#include "datasets/tables/table.h"

// `types` holds the project's TypeDeclarations. False after an error.
bool inference_add_types(Dataset *dataset, const GPtrArray *types, Diagnostics *diagnostics);
bool inference_type_tables(Dataset *dataset, const GPtrArray *types, const GPtrArray *tables,
                           Diagnostics *diagnostics);
