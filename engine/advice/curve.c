// Faults stand for species, and rules for the samples that find them. The forecast is the extrapolation for
// incidence data that goes with the Chao2 estimator, bounded by the faults that are known to be left. Faults
// come in large clusters, so the textbook variance, which takes them as independent, is of no use: the band
// comes from subsamples of the rules.
#include "engine/advice/curve.h"

#include "base/hash.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>

enum { SUBSAMPLES = 200, TAIL = SUBSAMPLES / 40, LEFT_OUT_ONE_IN = 5 };

// An order of the pool's rules.
typedef struct Lineup {
    const RulePool *pool;
    uint32_t *order;
    uint32_t *ranks; // by rule; NO_ELEMENT outside the pool
    Random random;
} Lineup;

static Lineup lineup_new(Arena *arena, const RulePool *pool, uint64_t seed) {
    const Lineup lineup = {pool, ARENA_ARRAY(arena, uint32_t, pool->rules.count),
                           ARENA_ARRAY(arena, uint32_t, pool->universe),
                           random_stream(seed, hash_text(0, "curve"))};
    for (uint32_t i = 0; i < pool->universe; i++)
        lineup.ranks[i] = NO_ELEMENT;
    for (uint32_t i = 0; i < pool->rules.count; i++) {
        lineup.order[i] = pool->rules.items[i];
        lineup.ranks[lineup.order[i]] = i;
    }
    return lineup;
}

static void shuffle(Lineup *lineup) {
    for (uint32_t left = lineup->pool->rules.count; left; left--) {
        const uint32_t pick = random_below(&lineup->random, left), rule = lineup->order[pick];
        lineup->order[pick] = lineup->order[left - 1];
        lineup->order[left - 1] = rule;
        lineup->ranks[rule] = left - 1;
    }
}

// How many of the first `size` rules are in the set, and the earliest rank of any.
static uint32_t detectors(const Lineup *lineup, const KillSet *set, uint32_t size, uint32_t *first) {
    uint32_t count = 0;
    *first = NO_ELEMENT;
    for (uint32_t i = 0; i < set->rules.count; i++) {
        const uint32_t rank = lineup->ranks[set->rules.items[i]];
        count += rank < size;
        *first = MIN(*first, rank);
    }
    return count;
}

// Of the first `size` rules. `alone`, if given, gets by rank the faults that only that rule detects.
static Census take_census(const Lineup *lineup, uint32_t size, uint64_t *alone) {
    Census census = {.rules = size};
    for (guint s = 0; s < lineup->pool->sets->len; s++) {
        const KillSet *set = &g_array_index(lineup->pool->sets, KillSet, s);
        uint32_t first = 0;
        const uint32_t count = detectors(lineup, set, size, &first);
        census.faults += set->faults;
        census.missed += count == 0 ? set->faults : 0;
        census.once += count == 1 ? set->faults : 0;
        census.twice += count == 2 ? set->faults : 0;
        if (alone && count == 1)
            alone[first] += set->faults;
    }
    return census;
}

Census curve_census(const RulePool *pool) {
    g_autoptr(Arena) arena = arena_new();
    const Lineup lineup = lineup_new(arena, pool, 0);
    Census census = take_census(&lineup, pool->rules.count, NULL);
    Word *detecting = ARENA_ARRAY(arena, Word, bits_words(pool->universe));
    for (guint s = 0; s < pool->sets->len; s++) {
        const Cell rules = g_array_index(pool->sets, KillSet, s).rules;
        bits_add_all(detecting, rules.items, rules.count);
    }
    for (uint32_t i = 0; i < pool->rules.count; i++)
        census.detecting += bits_has(detecting, pool->rules.items[i]);
    return census;
}

// Chao2: the missed faults that more rules of this sort could find.
static double reachable(const Census *census) {
    const double n = census->rules, once = (double)census->once, missed = (double)census->missed;
    if (!census->once)
        return 0;
    return census->twice ? MIN(missed, (n - 1) / n * once * once / (2 * (double)census->twice)) : missed;
}

double curve_ceiling(const Census *census) {
    return 1 - ((double)census->missed - reachable(census)) / (double)census->faults;
}

// So many more rules leave exp(-hazard) of the missed faults. A band on this scale stays between the present
// coverage and 100%.
static double hazard(const Census *census, uint32_t more) {
    const double open = reachable(census), once = (double)census->once, missed = (double)census->missed;
    if (open <= 0)
        return 0;
    const double unfound = pow(1 - once / (census->rules * open + once), more);
    return -log(MAX(missed - open + open * unfound, 0.5) / missed); // half a fault is as good as none
}

static int compare_counts(const void *a, const void *b) {
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

// A fault that j of n rules detect escapes k of them with probability C(n - j, k) / C(n, k).
static void set_means(Arena *arena, const Lineup *lineup, uint64_t faults, CurvePoint *points) {
    const uint32_t n = lineup->pool->rules.count;
    uint64_t *by_detectors = ARENA_ARRAY(arena, uint64_t, (size_t)n + 1);
    for (guint s = 0; s < lineup->pool->sets->len; s++) {
        const KillSet *set = &g_array_index(lineup->pool->sets, KillSet, s);
        by_detectors[detectors(lineup, set, n, &(uint32_t){0})] += set->faults;
    }
    for (uint32_t j = 1; j <= n; j++) {
        double escapes = 1;
        for (uint32_t k = 1; by_detectors[j] && k <= n; k++) {
            escapes *= k + j > n ? 0 : (double)(n - j - k + 1) / (n - k + 1);
            points[k].ratio += (double)by_detectors[j] * (1 - escapes);
        }
    }
    for (uint32_t k = 1; k <= n; k++)
        points[k].ratio /= (double)faults;
}

CurvePoint *curve_measured(Arena *arena, const RulePool *pool, uint64_t seed) {
    g_autoptr(Arena) scratch = arena_new();
    const uint32_t n = pool->rules.count;
    Lineup lineup = lineup_new(scratch, pool, seed);
    const uint64_t faults = take_census(&lineup, n, NULL).faults;
    CurvePoint *points = ARENA_ARRAY(arena, CurvePoint, (size_t)n + 1);
    set_means(scratch, &lineup, faults, points);
    uint64_t(*found)[SUBSAMPLES] = arena_zero(scratch, ((size_t)n + 1) * sizeof *found);
    for (uint32_t turn = 0; n && turn < SUBSAMPLES; turn++) {
        shuffle(&lineup);
        for (guint s = 0; s < pool->sets->len; s++) {
            const KillSet *set = &g_array_index(pool->sets, KillSet, s);
            uint32_t first = 0;
            if (detectors(&lineup, set, n, &first))
                found[first + 1][turn] += set->faults;
        }
        for (uint32_t k = 1; k <= n; k++)
            found[k][turn] += found[k - 1][turn];
    }
    for (uint32_t k = 1; k <= n; k++) {
        qsort(found[k], SUBSAMPLES, sizeof(uint64_t), compare_counts);
        points[k].low = (double)found[k][TAIL - 1] / (double)faults;
        points[k].high = (double)found[k][SUBSAMPLES - TAIL] / (double)faults;
    }
    return points;
}

// The 97.5% point of Student's t, by its series in the degrees of freedom.
static double student(double freedom) {
    return 1.96 + (2.372 + (2.823 + 2.556 / freedom) / freedom) / freedom;
}

// How unequal the rules' own contributions are: their variance over the square of their mean.
static double inequality(const uint64_t *alone, const Census *census) {
    const double mean = (double)census->once / census->rules;
    double squares = 0;
    for (uint32_t i = 0; i < census->rules; i++)
        squares += pow((double)alone[i] / mean - 1, 2);
    return squares / (census->rules - 1);
}

// The delete-d jackknife.
static double hazard_variance(const Census parts[SUBSAMPLES], uint32_t rules, uint32_t more) {
    double sum = 0, squares = 0;
    for (uint32_t turn = 0; turn < SUBSAMPLES; turn++) {
        const double part = hazard(&parts[turn], more);
        sum += part;
        squares += part * part;
    }
    return MAX(squares - sum * sum / SUBSAMPLES, 0) / SUBSAMPLES * parts->rules / (rules - parts->rules);
}

// The band allows for two things: the present rules are a sample, and so are those still to be written.
CurvePoint *curve_forecast(Arena *arena, const RulePool *pool, uint64_t seed) {
    g_autoptr(Arena) scratch = arena_new();
    const uint32_t n = pool->rules.count, most = (CURVE_REACH - 1) * n;
    Lineup lineup = lineup_new(scratch, pool, seed);
    uint64_t *alone = ARENA_ARRAY(scratch, uint64_t, n);
    const Census census = take_census(&lineup, n, alone);
    g_assert(n >= 3 && census.once && census.missed);
    Census parts[SUBSAMPLES];
    for (uint32_t turn = 0; turn < SUBSAMPLES; turn++) {
        shuffle(&lineup);
        parts[turn] = take_census(&lineup, n - MAX(n / LEFT_OUT_ONE_IN, 1), NULL);
    }
    const double unequal = inequality(alone, &census), missed = (double)census.missed / (double)census.faults;
    CurvePoint *points = ARENA_ARRAY(arena, CurvePoint, (size_t)most + 1);
    points[0] = (CurvePoint){1 - missed, 1 - missed, 1 - missed};
    for (uint32_t more = 1; more <= most; more++) {
        const double centre = MAX(hazard(&census, more), 1e-15);
        const double variance = hazard_variance(parts, n, more) / (centre * centre) + unequal / more;
        const double factor = exp(student(n - 1) * sqrt(log1p(variance)));
        points[more] = (CurvePoint){1 - missed * exp(-centre), 1 - missed * exp(-centre / factor),
                                    MAX(1 - missed * exp(-centre * factor), points[more - 1].high)};
    }
    // More rules never detect less. Both edges are made to rise, each by widening the band.
    for (uint32_t more = most; more > 1; more--)
        points[more - 1].low = MIN(points[more - 1].low, points[more].low);
    return points;
}
