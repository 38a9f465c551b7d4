// The run document of `score`, whatever the subject and the jury. docs/scoring.md lists its fields.
#pragma once

#include "engine/advice/percent.h"
#include "engine/request.h"
#include "engine/scoring/rulings.h"

// The caller owns the results. "total" and the parts of it are of single faults; compound mutants are easier
// to kill, and are counted apart. `matrix` says that the rulings name every test that kills.
json_t *scoring_document(const Scoring *scoring, const Ruling *rulings, bool matrix);
json_t *describe_score(const Score *score); // {"mutants", "counted", "detected", "score"}, and each fate

// Notes the least score in the document, and returns whether the total, or that of any seed, falls short of
// it.
bool min_score_missed(json_t *document, Percent least);
