// The single faults that the old rules miss, which of those each proposal kills, and a choice among them. All
// verdicts come from `rate_exactly`.
#pragma once

#include "engine/advice/suggest/proposal.h"

typedef struct Quarry Quarry;

// The arena owns it.
Quarry *quarry_new(Arena *arena);

// Each gives a list of exact rows for each data set, which the caller owns; or NULL after an error.
// Rates the stations' own rules. With `quarry`, which may be NULL, notes their survivors.
json_t *quarry_rate(Quarry *quarry, const GPtrArray *stations, const Project *project, const Request *request,
                    Diagnostics *diagnostics);
// Rates stations whose rules are the proposals, in their order, and notes which of those survivors each
// kills.
json_t *quarry_rate_proposals(Quarry *quarry, const GPtrArray *stations, const GPtrArray *proposals,
                              const Project *project, const Request *request, Diagnostics *diagnostics);

// Those worth having, each with its gain, and at most `limit` unless that is 0. The arena owns the list.
GPtrArray *quarry_choose(const Quarry *quarry, const GPtrArray *proposals, uint64_t limit);
