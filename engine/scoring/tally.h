// The figures of a run document that follow from its counts. A whole run and one that is put together from
// shards get them in the same way.
#pragma once

#include "engine/request.h"

// Sets the totals, the scores of groups, and the means and deviations over seeds.
void document_tally(json_t *document);

// Takes the document of a run with --shard, and gives that of the shard.
json_t *tally_shard(json_t *part, const Request *request);
// Only assembles the request's `merged` parts; it reads no file and starts nothing. NULL after an error.
json_t *tally_merge(const Request *request, Diagnostics *diagnostics);
