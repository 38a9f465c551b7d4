// The one loop that puts mutants before a judge. Work comes in items, which threads take in any order. An
// item's results depend on nothing but the item, and are handed back in the order of the items.
#pragma once

#include "base/progress.h"
#include "datasets/damage.h"
#include "datasets/family.h"

// What a judge needs to be rated on every single fault: its checks can be asked one at a time.
typedef struct Sweeper {
    Cell (*concerned)(const void *judge, const Column *column); // the checks that may notice a change to it
    bool (*detects)(void *seat, uint32_t check, const Mutant *mutant);
    void (*sweep)(void *seat, uint32_t check, const Family *family, Word *detected);
    bool (*is_sound)(const void *seat); // whether `close` would succeed now
} Sweeper;

// A judge made of checks, which are rules or tests. Each thread asks it through a seat of its own.
typedef struct Panel {
    const void *judge;
    uint32_t checks;
    void *(*open)(const void *judge);
    // Writes the checks that detect the mutant, in rising order, and returns how many there are.
    uint32_t (*hear)(void *seat, const Mutant *mutant, uint32_t *detecting);
    // How badly those checks broke, as a gradient for a search: at least 1 for each.
    uint32_t (*weigh)(void *seat, const uint32_t *detecting, uint32_t count);
    // Has the verdicts of the last hearing confirmed by independent means.
    void (*audit)(void *seat, const Mutant *mutant, const uint32_t *detecting, uint32_t count);
    // Frees the seat. False, after an error, if its verdicts cannot be trusted.
    bool (*close)(void *seat, Diagnostics *diagnostics);
    const Sweeper *sweeper; // may be NULL
} Panel;

typedef struct Tally {
    uint64_t mutants;
    uint64_t detected;
    uint64_t audited;
    uint64_t *by_check;
} Tally;

Tally *tally_new(Arena *arena, uint32_t checks);
void tally_add(Tally *sum, const Tally *part, uint32_t checks);

// One thread's place in a campaign.
typedef struct Trial {
    const Panel *panel;
    unsigned thread;
    void *seat;
    uint32_t *detecting; // the checks that detected the last mutant
    uint32_t detections;
    uint64_t seed;
    Arena *arena; // for an item's results; lasts as long as the campaign's arena
    Progress *progress;
} Trial;

// Counts the mutant in the tally, and returns whether it was detected. About one in `audit_stride` is
// audited, and none if that is 0.
bool trial_judge(Trial *trial, const Mutant *mutant, Tally *tally, uint64_t audit_stride);

// Only what was judged soundly may be kept for another run.
static inline bool trial_is_sound(const Trial *trial) {
    return !trial->panel->sweeper || trial->panel->sweeper->is_sound(trial->seat);
}

typedef struct Campaign {
    const Panel *panel;
    unsigned jobs;
    uint64_t seed;
    const char *label; // of the progress bar
    uint64_t effort;   // what the items will advance it by
    size_t items;
    void (*work)(Trial *trial, size_t item, void *data);
    void *data;
} Campaign;

// False after an error.
bool campaign_run(Arena *arena, const Campaign *campaign, Diagnostics *diagnostics);

// How many of a row's verdicts `--verify` has audited.
typedef enum Audit { AUDIT_NONE, AUDIT_SAMPLE, AUDIT_ALL } Audit;
uint64_t audit_stride(Audit audit, uint64_t mutants);
