#include "engine/rating/figures.h"

#include "gp/faults.h"

enum { FAULTS_PER_ITEM = 20000 };

// The single faults of one kind in a range of keys.
typedef struct Stretch {
    const Column *column;
    Damage damage;
    uint32_t from;
    uint32_t to;
    uint64_t effort;
    uint64_t audit_stride;
    Figure row;
} Stretch;

typedef struct Sweep {
    const Rater *rater;
    GArray *stretches;
} Sweep;

typedef struct Hearing {
    const Rater *rater;
    Trial *trial;
    Stretch *stretch;
} Hearing;

static bool judge_fault(const Mutant *mutant, Damage damage, void *data) {
    const Hearing *hearing = data;
    Figure *row = &hearing->stretch->row;
    if (trial_judge(hearing->trial, mutant, row->tally, hearing->stretch->audit_stride))
        return true;
    if (!row->survivor.count)
        row->survivor = mutant_copy(hearing->trial->arena, mutant);
    if (hearing->rater->keep)
        hearing->rater->keep(hearing->rater->keeper, hearing->trial->thread, mutant, damage);
    return true;
}

static void work(Trial *trial, size_t item, void *data) {
    const Sweep *sweep = data;
    Stretch *stretch = &g_array_index(sweep->stretches, Stretch, item);
    g_autofree uint32_t *room = g_new(uint32_t, (size_t)stretch->column->longest + 1);
    stretch->row.tally = tally_new(trial->arena, trial->panel->checks);
    for (uint32_t key = stretch->from; key < stretch->to; key++)
        faults_each(stretch->column, key, stretch->damage, room, judge_fault,
                    &(Hearing){sweep->rater, trial, stretch});
    progress_advance(trial->progress, stretch->effort);
}

static uint64_t add_stretches(GArray *stretches, const Column *column, Damage damage, Audit audit) {
    const guint first = stretches->len;
    uint64_t total = 0;
    Stretch stretch = {.column = column, .damage = damage};
    while (stretch.to < column->keys.count) {
        stretch.effort += faults_at_most(column, stretch.to++, damage);
        if (stretch.effort >= FAULTS_PER_ITEM || (stretch.effort && stretch.to == column->keys.count)) {
            g_array_append_val(stretches, stretch);
            total += stretch.effort;
            stretch.from = stretch.to;
            stretch.effort = 0;
        }
    }
    for (guint i = first; i < stretches->len; i++)
        g_array_index(stretches, Stretch, i).audit_stride = audit_stride(audit, total);
    return total;
}

Rater rater_new(Station *station, const Request *request, Diagnostics *diagnostics) {
    return (Rater){.dataset = station->dataset,
                   .panel = rule_panel_new(station, diagnostics),
                   .jobs = (unsigned)request->jobs,
                   .seed = request->seed,
                   .audit = request->verify_all ? AUDIT_ALL
                            : request->verify   ? AUDIT_SAMPLE
                                                : AUDIT_NONE};
}

Figures *rate_exactly(const Rater *rater, Diagnostics *diagnostics) {
    const Dataset *dataset = rater->dataset;
    g_autoptr(GArray) stretches = g_array_new(false, false, sizeof(Stretch));
    Figures *figures = ARENA_ARRAY(dataset->arena, Figures, dataset->columns->len);
    uint64_t effort = 0;
    for (guint i = 0; i < dataset->columns->len; i++) {
        for (Damage damage = 0; dataset_column(dataset, i)->subject && damage < DAMAGE_MIXED; damage++) {
            figures[i][damage].tally = tally_new(dataset->arena, rater->panel->checks);
            effort += add_stretches(stretches, dataset_column(dataset, i), damage, rater->audit);
        }
    }
    const Campaign campaign = {rater->panel, rater->jobs,    rater->seed, "single faults",
                               effort,       stretches->len, work,        &(Sweep){rater, stretches}};
    if (!campaign_run(dataset->arena, &campaign, diagnostics))
        return NULL;
    for (guint i = 0; i < stretches->len; i++) {
        const Stretch *stretch = &g_array_index(stretches, Stretch, i);
        Figure *row = &figures[stretch->column->index][stretch->damage];
        tally_add(row->tally, stretch->row.tally, rater->panel->checks);
        if (!row->survivor.count)
            row->survivor = stretch->row.survivor;
    }
    return figures;
}
