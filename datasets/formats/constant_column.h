// Drafts the column for one literal constant of a B machine.
#pragma once

#include "datasets/formats/declared.h"

// `typing` holds the constant's typing conjuncts. Those that the column's kind covers in full are added to
// `used`. The data set's arena owns the draft; NULL after an error.
ColumnDraft *constant_column(const Literals *literals, const Constant *constant, const GPtrArray *typing,
                             GHashTable *used);
