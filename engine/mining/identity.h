// Ids and digests. They come from names alone, so reordering rows, elements or the values of a set changes
// none. Verdict files hold them: what goes into one must never change.
#pragma once

#include "engine/mining/hole.h"

const char *survivor_id(Arena *arena, const Dataset *dataset, const Mutant *mutant, Damage damage);
const char *group_id(Arena *arena, const Dataset *dataset, const Hole *hole);

const char *column_digest(Arena *arena, const Column *column,
                          const Mutant *mutant); // of its cells under the mutant
// A cheap stand-in for the id, to put survivors in an order that does not depend on the files'.
uint64_t mutant_name_hash(Arena *arena, const Mutant *mutant);

// The data set's name, or NULL where the project names none.
const char *dataset_given_name(const Dataset *dataset);
