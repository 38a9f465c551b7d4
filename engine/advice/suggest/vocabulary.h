// What rules can be made of: the columns that all data sets have, and the atoms that one operator makes of
// each.
#pragma once

#include "engine/advice/suggest/expression.h"
#include "engine/workspace.h"

// Once made, it is only read, by any number of threads. The arena owns it.
typedef struct Vocabulary {
    uint32_t datasets;
    uint32_t widest; // carrier
    Carrier *unit;
    GPtrArray *columns; // of Expression
} Vocabulary;

// Over these stations, which are some or all of the workspace's.
const Vocabulary *vocabulary_new(Arena *arena, const Workspace *workspace, const GPtrArray *stations);
// Whether one rule can name the column, and mean the same by it, in every data set.
bool column_is_common(const Workspace *workspace, const Column *column);

Expression vocabulary_domain(const Vocabulary *vocabulary, Loom *loom, const Expression *relation);
Expression vocabulary_range(const Vocabulary *vocabulary, Loom *loom, const Expression *relation);
