#include "engine/campaign/campaign.h"

#include "base/hash.h"

#include <omp.h>

enum { AUDITED_PER_ROW = 500 };

Tally *tally_new(Arena *arena, uint32_t checks) {
    Tally *tally = ARENA_NEW(arena, Tally);
    tally->by_check = ARENA_ARRAY(arena, uint64_t, checks);
    return tally;
}

void tally_add(Tally *sum, const Tally *part, uint32_t checks) {
    sum->mutants += part->mutants;
    sum->detected += part->detected;
    sum->audited += part->audited;
    for (uint32_t check = 0; check < checks; check++)
        sum->by_check[check] += part->by_check[check];
}

uint64_t audit_stride(Audit audit, uint64_t mutants) {
    return audit == AUDIT_SAMPLE ? mutants / AUDITED_PER_ROW + 1 : audit == AUDIT_ALL;
}

bool trial_judge(Trial *trial, const Mutant *mutant, Tally *tally, uint64_t audit_stride) {
    const uint32_t count = trial->panel->hear(trial->seat, mutant, trial->detecting);
    trial->detections = count;
    tally->mutants++;
    tally->detected += count > 0;
    for (uint32_t i = 0; i < count; i++)
        tally->by_check[trial->detecting[i]]++;
    if (audit_stride && hash_mix(trial->seed, mutant_hash(mutant)) % audit_stride == 0) {
        trial->panel->audit(trial->seat, mutant, trial->detecting, count);
        tally->audited++;
    }
    return count > 0;
}

bool campaign_run(Arena *arena, const Campaign *campaign, Diagnostics *diagnostics) {
    const Panel *panel = campaign->panel;
    const int threads = (int)CLAMP(campaign->items, 1, campaign->jobs);
    g_autoptr(Progress) progress = progress_new(campaign->label, campaign->effort);
    Trial **trials = ARENA_ARRAY(arena, Trial *, threads);
    for (int i = 0; i < threads; i++) {
        Arena *own = arena_adopt(arena, arena_new(), (GDestroyNotify)arena_free);
        trials[i] = ARENA_NEW(own, Trial);
        *trials[i] = (Trial){.panel = panel,
                             .thread = (unsigned)i,
                             .seat = panel->open(panel->judge),
                             .detecting = ARENA_ARRAY(own, uint32_t, panel->checks),
                             .seed = campaign->seed,
                             .arena = own,
                             .progress = progress};
    }
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t item = 0; item < campaign->items; item++)
        campaign->work(trials[omp_get_thread_num()], item, campaign->data);
    bool sound = true;
    for (int i = 0; i < threads; i++)
        sound &= panel->close(trials[i]->seat, diagnostics);
    return sound;
}
