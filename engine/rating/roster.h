// What the run documents of `rate` and `mine` say of the rules: their text, ratings and contracts, and advice
// on the set.
#pragma once

#include "engine/advice/kills.h"

// Adds "thresholds", "rules" and "contracts" to a document that has its "exact" rows. `lists` has those of
// each data set. Returns whether a contract is in error.
bool roster_describe(json_t *document, const Workspace *workspace, const json_t *lists);
// Adds "diagnosis", and the "effort" that the whole set needs to reach the highest rating.
void roster_advise(json_t *document, const Workspace *workspace, const Kills *kills, uint64_t seed);
