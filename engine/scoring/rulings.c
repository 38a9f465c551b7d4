#include "engine/scoring/rulings.h"

enum { PROOF_BATCH = 32 };

typedef struct Sitting {
    const Scoring *scoring;
    Ruling *rulings;
    Tally **tallies;         // by thread
    const GArray *survivors; // their indexes
} Sitting;

const char *fate_name(Fate fate) {
    static const char *const NAMES[FATE_COUNT] = {
        [FATE_KILLED] = "killed",     [FATE_CRASHED] = "crashed",     [FATE_TIMED_OUT] = "timed_out",
        [FATE_SURVIVED] = "survived", [FATE_UNREACHED] = "unreached", [FATE_EQUIVALENT] = "equivalent",
        [FATE_UNBUILT] = "unbuilt"};
    return NAMES[fate];
}

static void judge(Trial *trial, size_t item, void *data) {
    const Sitting *sitting = data;
    const Scoring *scoring = sitting->scoring;
    if (scoring->shards && item % scoring->shards + 1 != scoring->shard) {
        sitting->rulings[item].fate = FATE_UNJUDGED;
        progress_advance(trial->progress, 1);
        return;
    }
    Tally **tally = &sitting->tallies[trial->thread];
    if (!*tally)
        *tally = tally_new(trial->arena, trial->panel->checks);
    const uint64_t audited = (*tally)->audited;
    trial_judge(trial, &g_array_index(scoring->mutants, Mutant, item), *tally,
                audit_stride(scoring->audit, scoring->mutants->len));
    sitting->rulings[item] =
        (Ruling){.fate = scoring->jury->fate(trial->seat),
                 .audited = (*tally)->audited > audited,
                 .kills = trial->detections,
                 .killers = trial->detections ? arena_copy(trial->arena, trial->detecting,
                                                           trial->detections * sizeof(uint32_t))
                                              : NULL};
    progress_advance(trial->progress, 1);
}

Ruling *scoring_judge(Arena *arena, const Scoring *scoring, Diagnostics *diagnostics) {
    const guint count = scoring->mutants->len;
    Sitting sitting = {scoring, ARENA_ARRAY(arena, Ruling, count + 1),
                       ARENA_ARRAY(arena, Tally *, scoring->jobs), NULL};
    const Campaign campaign = {
        &scoring->jury->panel, scoring->jobs, scoring->seed, "testing", count, count, judge, &sitting};
    return campaign_run(arena, &campaign, diagnostics) ? sitting.rulings : NULL;
}

static void prove(Trial *trial, size_t item, void *data) {
    const Sitting *sitting = data;
    const Subject *subject = sitting->scoring->subject;
    const guint *batch = &g_array_index(sitting->survivors, guint, item * PROOF_BATCH);
    const size_t count = MIN(PROOF_BATCH, sitting->survivors->len - item * PROOF_BATCH);
    Mutant mutants[PROOF_BATCH] = {0};
    Inquest inquests[PROOF_BATCH] = {0};
    for (size_t i = 0; i < count; i++)
        mutants[i] = g_array_index(sitting->scoring->mutants, Mutant, batch[i]);
    subject->prove(trial->arena, subject->own, mutants, count, inquests);
    for (size_t i = 0; i < count; i++)
        sitting->rulings[batch[i]].inquest = inquests[i];
    progress_advance(trial->progress, count);
}

static void inquire(Trial *trial, size_t item, void *data) {
    const Sitting *sitting = data;
    const guint index = g_array_index(sitting->survivors, guint, item);
    Inquest *known = &sitting->rulings[index].inquest;
    if (!known->proof) {
        const Inquest found = sitting->scoring->jury->inquire(
            trial->arena, trial->seat, &g_array_index(sitting->scoring->mutants, Mutant, index));
        if (found.proof || found.remark || found.test)
            *known = found;
    }
    progress_advance(trial->progress, 1);
}

static int by_offset(const void *a, const void *b, void *data) {
    const uint32_t *offsets = data;
    const uint32_t left = offsets[*(const guint *)a];
    const uint32_t right = offsets[*(const guint *)b];
    return (left > right) - (left < right);
}

// Neighbours come together, as a batch of proofs shares the work on each function.
static GArray *survivors_of(Arena *arena, const Scoring *scoring, const Ruling *rulings) {
    const Subject *subject = scoring->subject;
    GArray *survivors = arena_vector(arena, sizeof(guint));
    uint32_t *offsets = ARENA_ARRAY(arena, uint32_t, scoring->mutants->len + 1);
    for (guint i = 0; i < scoring->mutants->len; i++) {
        if (!fate_is_survival(rulings[i].fate))
            continue;
        g_array_append_val(survivors, i);
        if (subject->prove)
            offsets[i] = subject->account(arena, subject->own, &g_array_index(scoring->mutants, Mutant, i))
                             .place.offset;
    }
    g_array_sort_with_data(survivors, by_offset, offsets);
    return survivors;
}

bool scoring_inquire(Arena *arena, const Scoring *scoring, Ruling *rulings, Diagnostics *diagnostics) {
    g_autoptr(Arena) scratch = arena_new();
    Sitting sitting = {scoring, rulings, NULL, survivors_of(scratch, scoring, rulings)};
    const guint count = sitting.survivors->len;
    const Panel *panel = &scoring->jury->panel;
    const Campaign proofs = {panel,     scoring->jobs, scoring->seed,
                             "proving", count,         (count + PROOF_BATCH - 1) / PROOF_BATCH,
                             prove,     &sitting};
    const Campaign inquiries = {panel, scoring->jobs, scoring->seed, "examining survivors",
                                count, count,         inquire,       &sitting};
    if (count && ((scoring->subject->prove && !campaign_run(arena, &proofs, diagnostics)) ||
                  (scoring->jury->inquire && !campaign_run(arena, &inquiries, diagnostics))))
        return false;
    for (guint i = 0; i < scoring->mutants->len; i++)
        if (rulings[i].inquest.proof)
            rulings[i].fate = FATE_EQUIVALENT;
    return true;
}

void score_add(Score *score, Fate fate) {
    score->fates[fate]++;
    score->detected += fate_is_detected(fate);
    score->counted += fate_is_detected(fate) || fate_is_survival(fate);
}

Score rulings_score(const Ruling *rulings, size_t count) {
    Score score = {0};
    for (size_t i = 0; i < count; i++)
        if (rulings[i].fate != FATE_UNJUDGED)
            score_add(&score, rulings[i].fate);
    return score;
}
