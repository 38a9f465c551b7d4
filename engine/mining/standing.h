// What the verdicts mean for one data set as it is now. A verdict on data that has since changed is stale: it
// is kept and reported, and has no effect.
#pragma once

#include "engine/campaign/campaign.h"
#include "engine/mining/verdicts.h"
#include "engine/workspace.h"

// The mutant that these edits describe. False if a name is unknown, or a cell is no longer as it was.
bool mutant_resolve(Arena *arena, const Dataset *dataset, const json_t *edits, Mutant *mutant);

typedef struct Precedent {
    const Ruling *ruling;
    Mutant mutant; // the survivor, or a group's example; without edits if it no longer applies
    bool stale;
    bool surviving;    // the mutant, or any member of the group
    json_t *detectors; // the rules that detect the mutant
} Precedent;

typedef struct Standing {
    GPtrArray *precedents;
    GHashTable *by_mutant; // hash, to a survivor's precedent that is not stale
    GHashTable *by_id;
} Standing;

// Also judges each mutant afresh. The data set's arena owns the result; NULL after an error.
Standing *standing_new(const Workspace *workspace, const Station *station, const Panel *panel,
                       const Verdicts *verdicts, Diagnostics *diagnostics);
const Ruling *standing_of(const Standing *standing, const Mutant *mutant); // NULL if it has none

// Every verdict, with its status over all the standings: stale; for a real error, open or detected; otherwise
// current, or detected if nothing of it survives.
json_t *standings_describe(const Verdicts *verdicts, const GPtrArray *standings, const char *only_dataset);
