// Groups and survivors as a run document gives them.
#pragma once

#include "engine/mining/sieve.h"

// Sets "groups", "survivors" (at most `limit`, or with 0 all, taken from each group in turn) and "wanted".
// Adds to `shown[s]` the mutants of sieve s that the document has, the earliest first.
void findings_describe(json_t *document, const GPtrArray *sieves, uint64_t limit, GArray *const *shown);
