// `--min-score`, which makes a rating a gate.
#pragma once

#include "engine/request.h"

// Takes over the outcome of `rate`. If a score was asked for, adds "min_score" to the document, and makes a
// shortfall a finding. After an error the document is released, and NULL. A shard has no figures, and passes
// through.
Outcome min_score_judge(Outcome rated, const Request *request, Diagnostics *diagnostics);
