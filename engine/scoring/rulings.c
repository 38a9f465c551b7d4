#include "engine/scoring/rulings.h"

typedef struct Sitting {
    const Scoring *scoring;
    Ruling *rulings;
    Tally **tallies;     // by thread
    const guint *wanted; // for an inquest, the survivors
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

static void inquire(Trial *trial, size_t item, void *data) {
    const Sitting *sitting = data;
    const Subject *subject = sitting->scoring->subject;
    const Jury *jury = sitting->scoring->jury;
    const Mutant *mutant = &g_array_index(sitting->scoring->mutants, Mutant, sitting->wanted[item]);
    Ruling *ruling = &sitting->rulings[sitting->wanted[item]];
    if (subject->prove)
        ruling->inquest = subject->prove(trial->arena, subject->own, mutant);
    if (!ruling->inquest.proof && jury->inquire) {
        const Inquest second = jury->inquire(trial->arena, trial->seat, mutant);
        if (second.proof || second.remark || second.test)
            ruling->inquest = second;
    }
    if (ruling->inquest.proof)
        ruling->fate = FATE_EQUIVALENT;
    progress_advance(trial->progress, 1);
}

bool scoring_inquire(Arena *arena, const Scoring *scoring, Ruling *rulings, Diagnostics *diagnostics) {
    g_autofree guint *survivors = g_new(guint, scoring->mutants->len + 1);
    guint count = 0;
    for (guint i = 0; i < scoring->mutants->len; i++)
        if (fate_is_survival(rulings[i].fate))
            survivors[count++] = i;
    Sitting sitting = {scoring, rulings, NULL, survivors};
    const Campaign campaign = {&scoring->jury->panel,
                               scoring->jobs,
                               scoring->seed,
                               "examining survivors",
                               count,
                               count,
                               inquire,
                               &sitting};
    return !count || campaign_run(arena, &campaign, diagnostics);
}

void score_add(Score *score, Fate fate) {
    score->fates[fate]++;
    score->detected += fate_is_detected(fate);
    score->counted += fate_is_detected(fate) || fate_is_survival(fate);
}

Score rulings_score(const Ruling *rulings, size_t count) {
    Score score = {0};
    for (size_t i = 0; i < count; i++)
        score_add(&score, rulings[i].fate);
    return score;
}
