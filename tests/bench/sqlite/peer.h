// SQLite as a judge of the single faults of a generated route table, by the queries of routes.sql.
// Any failure of SQLite ends the process.
#pragma once

#include "datasets/edit.h"
#include "engine/workspace.h"

typedef uint64_t RuleMask; // a bit for each rule, by its index
enum { MOST_RULES = 64 };

typedef struct Peer Peer;

// Loads the station, prepares the queries, and makes sure that the unmutated data passes them all. The arena
// owns the result.
Peer *peer_open(Arena *arena, const Station *station);
// The rules that detect the edit. It must last until the next is judged.
RuleMask peer_judge(Peer *peer, const Edit *edit);
