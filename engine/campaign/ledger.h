// The results of finished pieces of work, each under a digest of all that decides it. One ledger serves to
// reuse verdicts after an edit, to resume a run that was interrupted, and to carry a shard's work to `merge`.
// Whatever it lacks is simply done again. Any thread may use it, and a NULL ledger keeps nothing.
#pragma once

#include "datasets/dataset.h"
#include "datasets/edit.h"
#include "engine/request.h"

typedef struct Ledger Ledger;

// `home` is a file that tells this project from others. The arena owns the ledger.
Ledger *ledger_open(Arena *arena, const Request *request, const char *home);
// Stores it if that is worth while, and says in the outcome's environment how much was reused. A shard has no
// figures of its own, so its outcome becomes the shard's document.
Outcome ledger_close(Ledger *ledger, Outcome outcome);

// False for a piece of work that falls to another shard. Consecutive turns go to different ones.
bool ledger_takes(const Ledger *ledger, uint64_t turn);
uint64_t column_turn(const Column *column); // the same in every data set
bool ledger_is_shard(const Ledger *ledger);
const json_t *ledger_recall(Ledger *ledger, uint64_t digest);       // NULL if it is not there
void ledger_enter(Ledger *ledger, uint64_t digest, json_t *result); // takes the reference

// For results. Reading fails, with false, on anything that does not fit the data set.
json_t *mutant_pack(const Mutant *mutant);
bool mutant_unpack(Arena *arena, const Dataset *dataset, const json_t *packed, Mutant *mutant);
