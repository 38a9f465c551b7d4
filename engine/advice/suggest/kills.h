// The single faults that the old rules miss, which of those each proposal kills, and a choice among them. All
// verdicts come from `rate_exactly`.
#pragma once

#include "engine/advice/suggest/proposal.h"

typedef struct Kills Kills;

// The arena owns it.
Kills *kills_new(Arena *arena);

// Each gives a list of exact rows for each data set, which the caller owns; or NULL after an error.
// Rates the stations' own rules. With `kills`, which may be NULL, notes their survivors.
json_t *kills_rate(Kills *kills, const GPtrArray *stations, const Project *project, const Request *request,
                   Diagnostics *diagnostics);
// Rates stations whose rules are the proposals, in their order, and notes which of those survivors each
// kills.
json_t *kills_rate_proposals(Kills *kills, const GPtrArray *stations, const GPtrArray *proposals,
                             const Project *project, const Request *request, Diagnostics *diagnostics);

// Those worth having, each with its gain, and at most `limit` unless that is 0. The arena owns the list.
GPtrArray *kills_choose(const Kills *kills, const GPtrArray *proposals, uint64_t limit);
