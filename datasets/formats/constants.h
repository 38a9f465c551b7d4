// Gives B machines their meaning: sets become types, literal constants columns, other constants definitions,
// and the remaining conjuncts and assertions properties. Both take all the machines of a data set, and
// return false after an error.
#pragma once

#include "datasets/dataset.h"

// Comes first, as tables may use these types and add to the deferred ones.
bool constants_add_sets(Dataset *dataset, const GPtrArray *machines, Diagnostics *diagnostics);
bool constants_add_columns(Dataset *dataset, const GPtrArray *machines, Diagnostics *diagnostics);
