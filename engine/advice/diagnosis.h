// What the kill matrix says of each rule, and of the set.
#pragma once

#include "engine/advice/kills.h"

// The "diagnosis" of a run document, which the caller owns. Every station must have been rated.
json_t *diagnosis_describe(const Kills *kills, const Workspace *workspace);
