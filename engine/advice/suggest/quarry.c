#include "engine/advice/suggest/quarry.h"

#include "engine/rating/rows.h"

#include <string.h>

// A partial law must kill one in so many of its column's survivors of some kind.
enum { SURVIVORS_PER_KILL = 10 };

// The survivors of one stretch of one data set.
typedef struct Remnant {
    Stretch stretch;
    uint32_t words;
    const Word *survivors;
    Word *left; // by the choice so far
} Remnant;

typedef struct Kill {
    const Remnant *remnant;
    const Word *killed;
} Kill;

// Threads fill the lists in any order, and only sums are taken from them.
struct Quarry {
    Arena *arena;
    GPtrArray *remnants;
    GHashTable *by_stretch;
    guint station;              // being rated
    const GPtrArray *proposals; // the same, or NULL
};

Quarry *quarry_new(Arena *arena) {
    return arena_copy(
        arena,
        &(Quarry){.arena = arena, .remnants = arena_list(arena), .by_stretch = arena_name_table(arena)},
        sizeof(Quarry));
}

static const char *stretch_key(const Quarry *quarry, const Stretch *stretch) {
    return arena_printf(quarry->arena, "%u %u %u %u", quarry->station, stretch->column->index,
                        (unsigned)stretch->damage, stretch->from);
}

static void note_survivors(Quarry *quarry, const Hearing *hearing) {
    const Docket *docket = hearing->docket;
    if (!bits_any(hearing->survivors, docket->words))
        return;
    Remnant *remnant = ARENA_NEW(quarry->arena, Remnant);
    *remnant = (Remnant){docket->stretch, docket->words,
                         arena_copy(quarry->arena, hearing->survivors, docket->words * sizeof(Word)),
                         ARENA_ARRAY(quarry->arena, Word, docket->words)};
    g_ptr_array_add(quarry->remnants, remnant);
    g_hash_table_insert(quarry->by_stretch, (void *)stretch_key(quarry, &docket->stretch), remnant);
}

static void note_kills(const Quarry *quarry, const Hearing *hearing) {
    const Remnant *remnant =
        g_hash_table_lookup(quarry->by_stretch, stretch_key(quarry, &hearing->docket->stretch));
    for (uint32_t i = 0; remnant && i < hearing->checks.count; i++) {
        g_assert(remnant->words == hearing->docket->words);
        const Kill kill = {remnant,
                           arena_copy(quarry->arena, hearing->detected[i], remnant->words * sizeof(Word))};
        g_array_append_val(((const Proposal *)quarry->proposals->pdata[hearing->checks.items[i]])->kills,
                           kill);
    }
}

static void observe(void *observer, unsigned thread G_GNUC_UNUSED, const Hearing *hearing) {
    Quarry *quarry = observer;
#pragma omp critical(quarry)
    {
        if (quarry->proposals)
            note_kills(quarry, hearing);
        else
            note_survivors(quarry, hearing);
    }
}

json_t *quarry_rate(Quarry *quarry, const GPtrArray *stations, const Project *project, const Request *request,
                    Diagnostics *diagnostics) {
    g_autoptr(json_t) lists = json_array();
    for (guint s = 0; s < stations->len; s++) {
        Rater rater = rater_new(stations->pdata[s], request, diagnostics);
        if (quarry) {
            quarry->station = s;
            rater.observe = observe;
            rater.observer = quarry;
        }
        Figures *figures = rater.panel ? rate_exactly(&rater, diagnostics) : NULL;
        if (!figures)
            return NULL;
        json_array_append_new(lists,
                              rows_describe(stations->pdata[s], (const Figures *)figures, project, false));
    }
    return g_steal_pointer(&lists);
}

json_t *quarry_rate_proposals(Quarry *quarry, const GPtrArray *stations, const GPtrArray *proposals,
                              const Project *project, const Request *request, Diagnostics *diagnostics) {
    for (guint i = 0; i < proposals->len; i++)
        ((Proposal *)proposals->pdata[i])->kills = arena_vector(quarry->arena, sizeof(Kill));
    quarry->proposals = proposals;
    return quarry_rate(quarry, stations, project, request, diagnostics);
}

// What the proposal would still kill; 0 unless it is of use to the column that it was found for.
static uint64_t gain_of(const Proposal *proposal) {
    uint64_t gain = 0, own[DAMAGE_COUNT] = {0}, survivors[DAMAGE_COUNT] = {0};
    for (guint i = 0; i < proposal->kills->len; i++) {
        const Kill *kill = &g_array_index(proposal->kills, Kill, i);
        const Remnant *remnant = kill->remnant;
        uint64_t count = 0;
        for (uint32_t w = 0; w < remnant->words; w++)
            count += (uint64_t)__builtin_popcountll(kill->killed[w] & remnant->left[w]);
        gain += count;
        if (!strcmp(remnant->stretch.column->identifier, proposal->column->identifier)) {
            own[remnant->stretch.damage] += count;
            survivors[remnant->stretch.damage] += bits_count(remnant->survivors, remnant->words);
        }
    }
    for (Damage damage = 0; damage < DAMAGE_COUNT; damage++)
        if (own[damage] && (proposal->whole || own[damage] * SURVIVORS_PER_KILL >= survivors[damage]))
            return gain;
    return 0;
}

// Gains only fall, so one that is still the highest once it is brought up to date is the highest of all.
static Proposal *take_best(GPtrArray *waiting) {
    while (waiting->len) {
        guint best = 0;
        for (guint i = 1; i < waiting->len; i++)
            if (((const Proposal *)waiting->pdata[i])->gain > ((const Proposal *)waiting->pdata[best])->gain)
                best = i;
        Proposal *proposal = waiting->pdata[best];
        const uint64_t was = proposal->gain;
        proposal->gain = gain_of(proposal);
        if (proposal->gain == was || !proposal->gain)
            g_ptr_array_remove_index(waiting, best);
        if (proposal->gain == was && was)
            return proposal;
    }
    return NULL;
}

// Whole laws are chosen before partial ones, and of each sort those from the layout first.
enum { RANKS = 4 };

static int rank_of(const Proposal *proposal) {
    return 2 * !proposal->whole + !proposal->layout;
}

static GPtrArray *choose(const Quarry *quarry, const GPtrArray *proposals, bool by_rank, uint64_t limit) {
    GPtrArray *chosen = arena_list(quarry->arena);
    for (guint i = 0; i < quarry->remnants->len; i++) {
        const Remnant *remnant = quarry->remnants->pdata[i];
        bits_copy(remnant->left, remnant->survivors, remnant->words);
    }
    for (int rank = 0; rank < (by_rank ? RANKS : 1); rank++) {
        g_autoptr(GPtrArray) waiting = g_ptr_array_new();
        for (guint i = 0; i < proposals->len; i++) {
            Proposal *proposal = proposals->pdata[i];
            if (by_rank && rank_of(proposal) != rank)
                continue;
            proposal->gain = gain_of(proposal);
            g_ptr_array_add(waiting, proposal);
        }
        for (Proposal *best; chosen->len < limit && (best = take_best(waiting));) {
            for (guint i = 0; i < best->kills->len; i++) {
                const Kill *kill = &g_array_index(best->kills, Kill, i);
                bits_subtract(kill->remnant->left, kill->killed, kill->remnant->words);
            }
            g_ptr_array_add(chosen, best);
        }
    }
    return chosen;
}

GPtrArray *quarry_choose(const Quarry *quarry, const GPtrArray *proposals, uint64_t limit) {
    GPtrArray *chosen = choose(quarry, proposals, true, UINT64_MAX);
    return limit && chosen->len > limit ? choose(quarry, chosen, false, limit) : chosen;
}
