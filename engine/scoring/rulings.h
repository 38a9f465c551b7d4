// Puts a list of mutants before a jury, and then looks closer at those that survive.
#pragma once

#include "engine/scoring/jury.h"
#include "engine/scoring/subject.h"

typedef struct Scoring {
    const Subject *subject;
    const Jury *jury;
    const GArray *mutants; // of Mutant
    unsigned jobs;
    uint64_t seed;
    Audit audit;     // anything but AUDIT_NONE needs the panel's `audit`
    uint64_t shard;  // counted from 1; only its share of the mutants is judged
    uint64_t shards; // or 0
} Scoring;

#define FATE_UNJUDGED FATE_COUNT // of a mutant that falls to another shard

// What became of one mutant.
typedef struct Ruling {
    Fate fate;
    bool audited;
    uint32_t kills;
    const uint32_t *killers; // the tests that the jury named
    Inquest inquest;
} Ruling;

static inline bool fate_is_detected(Fate fate) {
    return fate <= FATE_TIMED_OUT;
}

static inline bool fate_is_survival(Fate fate) {
    return fate == FATE_SURVIVED || fate == FATE_UNREACHED;
}

const char *fate_name(Fate fate); // as in a run document

// One ruling for each mutant, in their order. The arena owns them; NULL after an error.
Ruling *scoring_judge(Arena *arena, const Scoring *scoring, Diagnostics *diagnostics);
// Holds an inquest on each survivor: the subject's `prove`, and failing that the jury's `inquire`. One with a
// proof becomes FATE_EQUIVALENT. False after an error.
bool scoring_inquire(Arena *arena, const Scoring *scoring, Ruling *rulings, Diagnostics *diagnostics);

// All zero is the score of no mutants.
typedef struct Score {
    uint64_t fates[FATE_COUNT];
    uint64_t detected;
    uint64_t counted; // all but those that are equivalent or do not compile
} Score;

void score_add(Score *score, Fate fate);
Score rulings_score(const Ruling *rulings, size_t count);
