// Single faults judged a second, by Wheeltap and by SQLite, on the route table of a generated station. Both
// find every rule that detects each mutant, on one thread. No rate is printed unless they agree.
#include "base/random.h"
#include "engine/describe.h"
#include "engine/rating/figures.h"
#include "engine/station/station.h"
#include "gp/faults.h"
#include "tests/bench/bench.h"
#include "tests/bench/sqlite/peer.h"

#include <ftw.h>
#include <sqlite3.h>
#include <sys/resource.h>

typedef struct Settings {
    char *routes;
    char *project;
    gint64 seed;
    gint64 sample;
} Settings;

typedef struct Case {
    Mutant mutant;
    Damage damage;
    RuleMask by_sqlite;
} Case;

// Draws exactly `wanted` of the `left` mutants that it is still to be shown, each with the same chance.
typedef struct Draw {
    Arena *arena;
    Random random;
    uint64_t wanted;
    uint64_t left;
    GArray *cases;
} Draw;

// Processor time, which other work on the machine disturbs less than the clock. It includes the assembler and
// the linker that compiling starts.
static double seconds_used(void) {
    struct timespec own;
    struct rusage children;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
    getrusage(RUSAGE_CHILDREN, &children);
    return (double)(own.tv_sec + children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           (double)own.tv_nsec / 1e9 + (double)(children.ru_utime.tv_usec + children.ru_stime.tv_usec) / 1e6;
}

static bool draw_case(const Mutant *mutant, Damage damage, void *data) {
    Draw *draw = data;
    if (random_unit(&draw->random) * (double)draw->left-- < (double)draw->wanted) {
        g_array_append_vals(draw->cases, &(Case){mutant_copy(draw->arena, mutant), damage, 0}, 1);
        draw->wanted--;
    }
    return true;
}

static void draw_cases(const Dataset *dataset, Draw *draw) {
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        uint32_t *room = ARENA_ARRAY(draw->arena, uint32_t, column->longest + 1);
        for (uint32_t key = 0; column->subject && key < column->keys.count; key++)
            for (Damage damage = 0; damage < DAMAGE_MIXED; damage++)
                faults_each(column, key, damage, room, draw_case, draw);
    }
}

static Tally *sum_figures(Arena *arena, const Rater *rater, Figures *figures) {
    Tally *sum = tally_new(arena, rater->panel->checks);
    for (guint i = 0; i < rater->dataset->columns->len; i++)
        for (Damage damage = 0; damage < DAMAGE_MIXED; damage++)
            if (figures[i][damage].tally)
                tally_add(sum, figures[i][damage].tally, rater->panel->checks);
    return sum;
}

static double time_sqlite(Arena *arena, const Station *station, GArray *cases) {
    Peer *peer = peer_open(arena, station);
    const double start = seconds_used();
    for (guint i = 0; i < cases->len; i++)
        g_array_index(cases, Case, i).by_sqlite =
            peer_judge(peer, g_array_index(cases, Case, i).mutant.edits);
    return seconds_used() - start;
}

static bool verdicts_agree(Arena *arena, const Station *station, const Panel *panel, const GArray *cases,
                           Diagnostics *diagnostics) {
    void *seat = panel->open(panel->judge);
    uint32_t detecting[MOST_RULES];
    bool agree = true;
    for (guint i = 0; agree && i < cases->len; i++) {
        const Case *item = &g_array_index(cases, Case, i);
        RuleMask odd = item->by_sqlite;
        for (uint32_t count = panel->hear(seat, &item->mutant, detecting); count--;)
            odd ^= (RuleMask)1 << detecting[count];
        if (!odd)
            continue;
        const int rule = __builtin_ctzll(odd);
        agree = diagnose_error(diagnostics, NOWHERE, "the verdicts differ: by %s alone, '%s' detects %s",
                               item->by_sqlite >> rule & 1 ? "SQLite" : "Wheeltap",
                               ((const Rule *)station->rules->pdata[rule])->text->name,
                               mutant_text(arena, &item->mutant));
    }
    return panel->close(seat, diagnostics) && agree;
}

// What was timed need not have gone through `hear`, so its figures are compared as well.
static bool figures_agree(Arena *arena, const Rater *rater, Figures *figures, const GArray *cases,
                          Diagnostics *diagnostics) {
    const uint32_t rules = rater->panel->checks;
    for (guint i = 0; i < rater->dataset->columns->len * DAMAGE_MIXED; i++) {
        const Column *column = dataset_column(rater->dataset, i / DAMAGE_MIXED);
        const Damage damage = i % DAMAGE_MIXED;
        if (!column->subject)
            continue;
        Tally *theirs = tally_new(arena, rules);
        for (guint j = 0; j < cases->len; j++) {
            const Case *item = &g_array_index(cases, Case, j);
            if (item->damage != damage || item->mutant.edits->column != column)
                continue;
            theirs->mutants++;
            theirs->detected += item->by_sqlite != 0;
            for (uint32_t rule = 0; rule < rules; rule++)
                theirs->by_check[rule] += item->by_sqlite >> rule & 1;
        }
        const Tally *ours = figures[column->index][damage].tally;
        if (ours->mutants != theirs->mutants || ours->detected != theirs->detected ||
            memcmp(ours->by_check, theirs->by_check, rules * sizeof(uint64_t)) != 0)
            return diagnose_error(diagnostics, NOWHERE, "the figures differ for '%s'", column->name);
    }
    return true;
}

static double print_rate(const char *judge, uint64_t mutants, double seconds) {
    printf("%-16s %12" G_GUINT64_FORMAT " %12.3f %18.0f\n", judge, mutants, seconds,
           (double)mutants / seconds);
    return (double)mutants / seconds;
}

static const Request *request_of(Arena *arena, const char *command, char *const *words,
                                 Diagnostics *diagnostics) {
    return arguments_read(arena, command_find(arena, command, diagnostics), words, diagnostics);
}

// The exit status: 1 if the judges disagree, and 2 after any other error.
static int compare(Arena *arena, const Settings *settings, char *project, Diagnostics *diagnostics) {
    const Request *request = request_of(arena, "rate", (char *[]){project, "--jobs", "1", NULL}, diagnostics);
    const Workspace *workspace =
        request ? workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics) : NULL;
    if (!workspace)
        return 2;
    Station *station = workspace->stations->pdata[0];
    const double start = seconds_used();
    const Rater rater = rater_new(station, request, diagnostics);
    Figures *figures = rater.panel ? rate_exactly(&rater, diagnostics) : NULL;
    const double our_time = seconds_used() - start;
    if (!figures)
        return 2;

    const Tally *all = sum_figures(arena, &rater, figures);
    GArray *cases = arena_vector(arena, sizeof(Case));
    draw_cases(station->dataset, &(Draw){arena, random_stream((uint64_t)settings->seed, 0),
                                         MIN((uint64_t)settings->sample, all->mutants), all->mutants, cases});
    const double their_time = time_sqlite(arena, station, cases);
    const bool sampled = (uint64_t)settings->sample < all->mutants;
    if (!verdicts_agree(arena, station, rater.panel, cases, diagnostics) ||
        (!sampled && !figures_agree(arena, &rater, figures, cases, diagnostics)))
        return 1;

    const Domain *routes = g_hash_table_lookup(station->dataset->domain_names, "Route");
    printf("%u routes, %u rules, %" G_GUINT64_FORMAT " single faults, of which %" G_GUINT64_FORMAT
           " are detected\n",
           routes->elements->len, station->rules->len, all->mutants, all->detected);
    printf("The verdicts agree, rule by rule, on %s %u mutants.\n\n", sampled ? "a seeded sample of" : "all",
           cases->len);
    printf("%-16s %12s %12s %18s\n", "On one thread", "mutants", "CPU seconds", "mutants a second");
    const double ours = print_rate("Wheeltap", all->mutants, our_time);
    const double theirs =
        print_rate(arena_printf(arena, "SQLite %s", sqlite3_libversion()), cases->len, their_time);
    printf("\nWheeltap's rate is %.1f times SQLite's%s.\n", ours / theirs,
           sampled ? ", which is that of the sample" : "");
    return 0;
}

static bool invent(Arena *arena, const Settings *settings, char *folder, Diagnostics *diagnostics) {
    char *seed = arena_printf(arena, "%" G_GINT64_FORMAT, settings->seed);
    char *routes = settings->routes ? settings->routes : "100";
    char *const words[] = {"--routes", routes, "--tables", "1", "--seed", seed, "--output", folder, NULL};
    const Request *request = request_of(arena, "station", words, diagnostics);
    g_autoptr(json_t) document = request ? make_station(arena, request, diagnostics).document : NULL;
    return document != NULL;
}

static bool read_settings(Settings *settings, int count, char **words, Diagnostics *diagnostics) {
    const GOptionEntry entries[] = {
        {"routes", 0, 0, G_OPTION_ARG_STRING, &settings->routes, "The size of the station (100)", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT64, &settings->seed, "Of the station and of the sample (0)", "N"},
        {"sample", 0, 0, G_OPTION_ARG_INT64, &settings->sample, "The most that SQLite judges (1000000)", "N"},
        {"project", 0, 0, G_OPTION_ARG_FILENAME, &settings->project,
         "A station of one table that is already written", "FOLDER"},
        {0}};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &count, &words, &error))
        return diagnose_error(diagnostics, NOWHERE, "%s", error->message);
    if (count > 1)
        return diagnose_error(diagnostics, NOWHERE, "'%s' is no option; see --help", words[1]);
    return settings->sample > 0 || diagnose_error(diagnostics, NOWHERE, "--sample must be at least 1");
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED, int kind G_GNUC_UNUSED,
                        struct FTW *place G_GNUC_UNUSED) {
    return remove(path);
}

int main(int count, char **words) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    Settings settings = {.sample = 1000000};
    bench_require(read_settings(&settings, count, words, diagnostics), diagnostics);
    g_autofree char *scratch = g_dir_make_tmp("wheeltap-bench-XXXXXX", NULL);
    if (!scratch) {
        g_printerr("error: cannot make a temporary folder\n");
        return 2;
    }
    // With an empty cache, nothing from an earlier run can flatter the time.
    g_setenv("XDG_CACHE_HOME", arena_printf(arena, "%s/cache", scratch), TRUE);
    char *project = settings.project ? settings.project : arena_printf(arena, "%s/station", scratch);
    const int status = settings.project || invent(arena, &settings, project, diagnostics)
                           ? compare(arena, &settings, project, diagnostics)
                           : 2;
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    diagnostics_flush(diagnostics, stderr);
    g_free(settings.routes);
    g_free(settings.project);
    return status;
}
