// Tries the search itself: learns without some data sets, and has the judge check the result on those.
#pragma once

#include "engine/advice/suggest/proposal.h"

// [{"left_out", "held", "broken"}], for the caller; empty with one data set, and NULL after
// an error.
json_t *holdout_run(const Workspace *workspace, const GPtrArray *columns, unsigned jobs,
                    Diagnostics *diagnostics);
// In how many of those trials this same formula was found.
size_t holdout_count(const json_t *trials, const Proposal *proposal);
