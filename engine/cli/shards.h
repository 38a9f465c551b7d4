// One of several equal parts of a run, and putting them together. A shard's file has its ledger and the
// settings that it ran with. `merge` runs the command again with those, and finds all of its work done.
#pragma once

#include "engine/cli/commands.h"

// Completes a shard's document, stores it, and leaves in it only what is to be printed.
bool shard_store(Arena *arena, const Command *command, const Request *request, json_t *document,
                 Diagnostics *diagnostics);
bool shard_may_store(Arena *arena, const Request *request, Diagnostics *diagnostics);

Action merge_shards;
