// Types the rules with the guessed types of columns left open, to learn what the rules take them for.
#pragma once

#include "datasets/dataset.h"
#include "rules/rule_file.h"

bool dataset_has_loose_column(const Dataset *dataset);
// Hints as in `datasets/hints.h`, with a warning for each that overrules the data; NULL if there is nothing
// to learn. `formula` may be NULL. The data set's arena owns them.
GHashTable *hints_gather(Dataset *dataset, const RuleBook *book, const Node *formula,
                         Diagnostics *diagnostics);
