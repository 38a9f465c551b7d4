// A conjecture as text, on its way through the judge. From here on, nothing is known of it but what the judge
// makes of that text.
#pragma once

#include "engine/advice/suggest/wording.h"

typedef struct Proposal {
    Wording wording;
    const Column *column; // that it was found for, in the first data set
    Evidence evidence;
    bool whole;  // it leaves the column's cells no choice
    bool layout; // it reads no other column of the subject
    bool near;
    GPtrArray *contracts; // lines of its [sensitivity], once it is measured
    GArray *kills;        // see `quarry.h`
    uint64_t gain;        // over the old rules and the proposals that were chosen before it
} Proposal;

// Searches these stations for laws of the columns, which are the first data set's. The arena owns the list.
GPtrArray *proposals_find(Arena *arena, const Workspace *workspace, const GPtrArray *stations,
                          const GPtrArray *columns, unsigned jobs);

const char *proposal_text(Arena *arena, const Proposal *proposal);
// The rule that its text gives for this station; NULL after an error.
const Rule *proposal_prepare(const Workspace *workspace, const Station *station, const Proposal *proposal,
                             Diagnostics *diagnostics);
