// Judges each rule's contracts on its own exact figures.
#pragma once

#include "engine/workspace.h"

// `lists` has the exact rows of each data set. The caller owns the result.
json_t *contracts_judge(const Workspace *workspace, const json_t *lists, bool *any_error);
