// The back-test of `plan`: forecasts from a random part of a project's rules, against what more of them do
// detect. Without arguments it takes generated stations; otherwise the project that they name, as for `rate`.
#include "base/random.h"
#include "engine/advice/curve.h"
#include "engine/scoring/scratch/folder.h"
#include "engine/station/station.h"
#include "tests/bench/bench.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>

enum { STATIONS = 5, DRAWS = 200 };

// Forecasts from `from` sixths of the rules to `to` sixths.
typedef struct Stage {
    const char *name;
    uint32_t from;
    uint32_t to;
    double trials;
    double gain; // this and the next three are sums of shares
    double error;
    double absolute;
    double width;
    double below; // the truth, of the band
    double above;
    double over;        // the truth, of the level at which the forecast ends
    double counted;     // trials in which the forecast comes to the true coverage within its reach
    double count_error; // of the number of rules at which it does, relative
} Stage;

static double coverage(const Kills *kills, const uint32_t *order, uint32_t count) {
    const Census census = curve_census(&(RulePool){kills->sets, {order, count}, kills->rules->len});
    return 1 - (double)census.missed / (double)census.faults;
}

static void try_stage(Stage *stage, const Kills *kills, const uint32_t *order) {
    g_autoptr(Arena) arena = arena_new();
    const uint32_t known = (kills->rules->len * stage->from + 5) / 6,
                   later = kills->rules->len * stage->to / 6;
    const RulePool pool = {kills->sets, {order, known}, kills->rules->len};
    const Census census = curve_census(&pool);
    if (census.detecting < CURVE_FEWEST || !census.once || !census.missed)
        return;
    const CurvePoint *forecast = curve_forecast(arena, &pool, 0), *point = &forecast[later - known];
    const double truth = coverage(kills, order, later);
    stage->trials++;
    stage->gain += truth - forecast->ratio;
    stage->error += point->ratio - truth;
    stage->absolute += fabs(point->ratio - truth);
    stage->width += point->high - point->low;
    stage->below += truth < point->low;
    stage->above += truth > point->high;
    stage->over += truth > curve_ceiling(&census);
    uint32_t more = 0;
    while (more <= (CURVE_REACH - 1) * known && forecast[more].ratio < truth)
        more++;
    if (more <= (CURVE_REACH - 1) * known) {
        stage->counted++;
        stage->count_error += fabs((double)(known + more) / later - 1);
    }
}

static const Request *request_of(Arena *arena, const char *command, char *const *words,
                                 Diagnostics *diagnostics) {
    const Request *request =
        arguments_read(arena, command_find(arena, command, diagnostics), words, diagnostics);
    bench_require(request, diagnostics);
    return request;
}

static void try_project(Stage *stages, size_t count, char *const *words, uint64_t seed,
                        Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Request *request = request_of(arena, "rate", words, diagnostics);
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics);
    const Kills *kills = workspace ? kills_gather(workspace, request, diagnostics) : NULL;
    bench_require(kills, diagnostics);
    uint32_t *order = ARENA_ARRAY(arena, uint32_t, kills->rules->len);
    Random random = random_stream(seed, 0);
    for (unsigned draw = 0; draw < DRAWS; draw++) {
        for (uint32_t i = 0; i < kills->rules->len; i++) {
            const uint32_t place = random_below(&random, i + 1);
            order[i] = order[place];
            order[place] = i;
        }
        for (size_t i = 0; i < count; i++)
            try_stage(&stages[i], kills, order);
    }
}

static void try_station(Stage *stages, size_t count, unsigned seed, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    g_autofree char *folder = g_dir_make_tmp("wheeltap-forecast-XXXXXX", NULL);
    bench_require(folder || diagnose_error(diagnostics, NOWHERE, "cannot make a temporary folder"),
                  diagnostics);
    char *const words[] = {"--seed", arena_printf(arena, "%u", seed), "--output", folder, NULL};
    g_autoptr(json_t) made =
        make_station(arena, request_of(arena, "station", words, diagnostics), diagnostics).document;
    bench_require(made, diagnostics);
    try_project(stages, count, (char *[]){folder, NULL}, seed, diagnostics);
    folder_remove(AT_FDCWD, folder);
}

int main(int count, char **words) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    Stage stages[] = {{"1/6 to 1/2", .from = 1, .to = 3},
                      {"1/3 to 2/3", .from = 2, .to = 4},
                      {"1/3 to all", .from = 2, .to = 6},
                      {"2/3 to all", .from = 4, .to = 6}};
    if (count > 1)
        try_project(stages, G_N_ELEMENTS(stages), words + 1, 0, diagnostics);
    for (unsigned seed = 0; count <= 1 && seed < STATIONS; seed++)
        try_station(stages, G_N_ELEMENTS(stages), seed, diagnostics);
    printf("Coverage in percentage points, as means; the truth against the 95%% band; the rules needed for "
           "it\n");
    printf("%-11s %6s %6s %6s %7s %6s %7s %6s %6s %12s %9s %7s\n", "rules", "trials", "gain", "bias",
           "|error|", "width", "within", "below", "above", "over ceiling", "estimated", "|error|");
    for (const Stage *stage = stages; stage < stages + G_N_ELEMENTS(stages); stage++) {
        const double each = 100 / MAX(stage->trials, 1);
        if (stage->trials > 0)
            printf("%-11s %6.0f %6.1f %+6.1f %7.1f %6.1f %6.1f%% %5.1f%% %5.1f%% %11.1f%% %8.1f%% %6.1f%%\n",
                   stage->name, stage->trials, stage->gain * each, stage->error * each,
                   stage->absolute * each, stage->width * each,
                   (stage->trials - stage->below - stage->above) * each, stage->below * each,
                   stage->above * each, stage->over * each, stage->counted * each,
                   100 * stage->count_error / MAX(stage->counted, 1));
        else
            printf("%-11s no forecast\n", stage->name);
    }
    return 0;
}
