// What the rules say of columns whose data does not tell their type: an empty column, numbers that are names,
// or two columns that happen to share no value. A data set is loaded a second time with these.
//
// A hint is a type of the first loading. Columns whose hint is one and the same object have one type.
#pragma once

#include "datasets/dataset.h"

void hint_add(Arena *arena, GHashTable *hints, const Column *column, const Type *type);
const Type *hint_at(const Dataset *dataset, Place column, const char *path); // NULL if there is none
// The hint in the types of this data set; NULL if it has not got them all.
Type *hint_translated(const Dataset *dataset, const Type *hint);
