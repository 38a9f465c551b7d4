#include "engine/scoring/controllers/study.h"

#include "engine/describe.h"
#include "engine/scoring/document.h"
#include "engine/suites/series.h"
#include "gp/faults.h"
#include "reports/document.h"

enum { STUDY_SEEDS = 10, LARGE_SUITE = 2000 };
// Suites are made a few at a time, and heard together once they fill so many bytes.
enum { MADE_TOGETHER = 4, BATCH_BYTES = 1 << 26, BATCH_SUITES = 256 };

typedef struct Series {
    Arena *arena;
    const Request *request;
    const Entrant *entrants;
    uint32_t count;
    GArray **counted; // for each entrant, the single faults that a score is of
    GArray *recipes;
    GPtrArray *rows; // for each recipe, {"tests", "steps", "scores"}, with a score for each entrant
} Series;

uint64_t seeds_wanted(const Request *request) {
    return request->seeds != NOT_GIVEN ? request->seeds : request->study ? STUDY_SEEDS : 1;
}

static Series series_new(Arena *arena, const Request *request, const Entrant *entrants, uint32_t count) {
    const Series series = {arena,
                           request,
                           entrants,
                           count,
                           ARENA_ARRAY(arena, GArray *, count),
                           arena_vector(arena, sizeof(Recipe)),
                           arena_list(arena)};
    for (uint32_t e = 0; e < count; e++) {
        series.counted[e] = arena_vector(arena, sizeof(Mutant));
        for (guint i = 0; i < entrants[e].scoring.mutants->len; i++) {
            const Mutant *mutant = &g_array_index(entrants[e].scoring.mutants, Mutant, i);
            const Fate fate = entrants[e].rulings[i].fate;
            if (mutant_is_single_fault(mutant) && (fate_is_detected(fate) || fate_is_survival(fate)))
                g_array_append_vals(series.counted[e], mutant, 1);
        }
    }
    return series;
}

// The caller owns the row, which is filled in as the series is heard.
static json_t *plan_row(const Series *series, Method method, Strategy strategy, uint64_t seeds) {
    json_t *scores = json_array();
    for (uint32_t e = 0; e < series->count; e++)
        json_array_append_new(
            scores, json_pack("{s:o, s:[]}", "counted", json_count(series->counted[e]->len), "detected"));
    json_t *row =
        json_pack("{s:s, s:s, s:b, s:o}", "method", method_name(method), "strategy", strategy_name(strategy),
                  "refined", strategy_is_refined(strategy), "scores", scores);
    Recipe recipe = recipe_of(series->request);
    recipe.method = method;
    recipe.strategy = strategy;
    for (uint64_t i = 0; i < seeds; i++, recipe.seed++) {
        g_array_append_val(series->recipes, recipe);
        g_ptr_array_add(series->rows, row);
    }
    return row;
}

static bool hear_batch(const Series *series, uint32_t e, const Docket *docket, json_t *const *rows,
                       Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Venue *venue = series->entrants[e].venue;
    const Scoring scoring = {venue->subject, venue->empanel(arena, venue->own, docket, diagnostics),
                             series->counted[e], (unsigned)series->request->jobs,
                             .seed = series->request->seed};
    const Ruling *rulings = scoring.jury ? scoring_judge(arena, &scoring, diagnostics) : NULL;
    uint64_t *detected = ARENA_ARRAY(arena, uint64_t, docket->count);
    for (guint i = 0; rulings && i < scoring.mutants->len; i++)
        for (uint32_t k = 0; k < rulings[i].kills; k++)
            detected[rulings[i].killers[k]]++;
    for (uint32_t s = 0; s < docket->count; s++) {
        json_array_append_new(json_object_get(field_item(rows[s], "scores", e), "detected"),
                              json_count(detected[s]));
        json_object_set_new(rows[s], "tests", json_count(suite_tests(docket->suites[s])));
        json_object_set_new(rows[s], "steps", json_count(suite_steps(docket->suites[s])));
    }
    return rulings;
}

// Returns how many suites it made, which is 0 after an error.
static uint32_t make_batch(Arena *arena, const Series *series, Blueprint *blueprint, uint32_t first,
                           const Suite **suites, Diagnostics *diagnostics) {
    const Recipe *recipes = &g_array_index(series->recipes, Recipe, first);
    const uint32_t most = MIN(series->recipes->len - first, BATCH_SUITES);
    uint32_t made = 0;
    for (size_t bytes = 0; made < most && bytes < BATCH_BYTES;) {
        uint32_t count = 1;
        while (count < MIN(most - made, MADE_TOGETHER) &&
               strategy_is_refined(recipes[made + count].strategy) ==
                   strategy_is_refined(recipes[made].strategy))
            count++;
        if (!blueprint_series(arena, blueprint, recipes + made, count, (unsigned)series->request->jobs,
                              suites + made, diagnostics))
            return 0;
        for (; count; count--, made++)
            bytes += suite_steps(suites[made]) * (suites[made]->inputs.width + suites[made]->outputs.width);
    }
    return made;
}

// The origin is opened anew, for a blueprint that has made no suite.
static bool hear_series(const Series *series, Diagnostics *diagnostics) {
    const Origin *origin = origin_open(series->arena, series->request, "score", diagnostics);
    for (uint32_t first = 0; origin && first < series->recipes->len;) {
        g_autoptr(Arena) arena = arena_new();
        const Suite *suites[BATCH_SUITES];
        const Docket docket = {suites,
                               make_batch(arena, series, origin->blueprint, first, suites, diagnostics),
                               .by_suite = true};
        for (uint32_t e = 0; e < series->count; e++)
            if (!docket.count ||
                !hear_batch(series, e, &docket, (json_t **)series->rows->pdata + first, diagnostics))
                return false;
        first += docket.count;
    }
    return origin;
}

bool study_seeds(const Request *request, const Entrant *entrant, json_t *document, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Series series = series_new(arena, request, entrant, 1);
    g_autoptr(json_t) row =
        plan_row(&series, (Method)request->method, (Strategy)request->strategy, seeds_wanted(request));
    json_object_set(document, "seeds", (json_t *)field_item(row, "scores", 0));
    return hear_series(&series, diagnostics);
}

static json_t *describe_entrant(const Entrant *entrant) {
    const Score score = rulings_score(entrant->rulings, entrant->scoring.mutants->len);
    uint64_t undecided = 0;
    for (guint i = 0; i < entrant->scoring.mutants->len; i++)
        undecided += fate_is_survival(entrant->rulings[i].fate) && !entrant->rulings[i].inquest.test;
    return json_pack("{s:o, s:o, s:o, s:o, s:o}", "file", json_text(entrant->name), "counted",
                     json_count(score.counted), "equivalent", json_count(score.fates[FATE_EQUIVALENT]),
                     "unbuilt", json_count(score.fates[FATE_UNBUILT]), "undecided", json_count(undecided));
}

// The refined suites of a large model are run once unless more is asked for, as in the paper.
static uint64_t seeds_of(const Request *request, const Entrant *entrant, Strategy strategy) {
    const bool large = strategy_is_refined(strategy) && entrant->scoring.jury->panel.checks > LARGE_SUITE;
    return strategy == STRATEGY_FIXED || (large && request->seeds == NOT_GIVEN) ? 1 : seeds_wanted(request);
}

bool study_strategies(const Request *request, const Entrant *entrants, uint32_t count, json_t *document,
                      Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Series series = series_new(arena, request, entrants, count);
    json_t *controllers = json_array(), *rows = json_array(), *planned[METHOD_WP + 1][STRATEGY_COUNT] = {0};
    for (int refined = 0; refined < 2; refined++)
        for (Method method = METHOD_W; method <= METHOD_WP; method++)
            for (Strategy strategy = 0; strategy < STRATEGY_COUNT; strategy++)
                if (strategy_is_refined(strategy) == refined)
                    planned[method][strategy] =
                        plan_row(&series, method, strategy, seeds_of(request, entrants, strategy));
    for (Method method = METHOD_W; method <= METHOD_WP; method++)
        for (Strategy strategy = 0; strategy < STRATEGY_COUNT; strategy++)
            json_array_append_new(rows, planned[method][strategy]);
    for (uint32_t e = 0; e < count; e++)
        json_array_append_new(controllers, describe_entrant(&entrants[e]));
    json_object_update_new(document, json_pack("{s:o, s:o}", "controllers", controllers, "rows", rows));
    return hear_series(&series, diagnostics);
}
