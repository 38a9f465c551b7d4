// The mutants that a search judges before it finds a planted blind spot: as `mine` searches, the same without
// the known slips that it starts from, and with randomly drawn programs.
//
// The station is made here: each subject column has a twin in the layout. Each rule set ties every column to
// its twin but for one compound hole, and so detects every single fault.
#include "engine/mining/search.h"
#include "tests/bench/bench.h"

#include <glib/gstdio.h>

enum { ROUTES = 80, TRACKS = 60, POINTS = 40, SEEDS = 7, BUDGET = 153600 };

static const char *const COLUMNS[] = {"normal", "reverse", "clear", "locks", "conflicts", "aspect"};

typedef struct Spot {
    const char *name;
    const char *loose; // the columns that the rule stands in for
    const char *rule;
} Spot;

#define EITHER_WAY "normal \\/ reverse = l_normal \\/ l_reverse & normal /\\ reverse = {}"

static const Spot SPOTS[] = {
    {"a point the wrong way", "normal reverse", EITHER_WAY},
    {"the same, on one route only", "normal reverse", EITHER_WAY " & {r7} <<| normal = {r7} <<| l_normal"},
    {"a conflict dropped on both sides", "conflicts", "conflicts = conflicts~ & conflicts <: l_conflicts"},
    {"a track dropped from two tables", "clear locks", "clear = locks~ & clear <: l_clear"},
    {"a point moved to another route", "normal",
     "!p.(p : Point => card(normal~[{p}]) = card(l_normal~[{p}]))  & !r.(r : Route => card(normal[{r}]) : "
     "card(l_normal[{r}]) - 1..card(l_normal[{r}]) + 1)"},
    {"two rows exchanged", "normal reverse aspect",
     "!r.(r : Route => #s.(s : Route & normal[{r}] = l_normal[{s}] & reverse[{r}] = l_reverse[{s}] & "
     "aspect[{r}] = l_aspect[{s}])) & "
     "!a.(a : Aspect => card(aspect~[{a}]) = card(l_aspect~[{a}])) & !p.(p : Point => card(normal~[{p}]) = "
     "card(l_normal~[{p}]) & "
     "card(reverse~[{p}]) = card(l_reverse~[{p}]))"},
    {"a wrong way with a wrong aspect", "normal reverse aspect",
     EITHER_WAY " & !r.(r : Route => card(aspect[{r}]) = 1 & ((normal[{r}] = l_normal[{r}]) <=> (aspect[{r}] "
                "= l_aspect[{r}])))"},
};

static bool clears(unsigned route, unsigned track) {
    const unsigned start = route * (TRACKS - 6) / ROUTES;
    return track >= start && track < start + 3 + route % 4;
}

static bool relates(size_t column, unsigned key, unsigned value) {
    const unsigned track = value * TRACKS / POINTS;
    switch (column) {
    case 0:
    case 1: return value < POINTS && clears(key, track) && (key * 7 + value * 3) % 5 % 2 == column;
    case 2: return value < TRACKS && clears(key, value);
    case 3: return key < TRACKS && clears(value, key);
    case 4: return key != value && key < value + 4 && value < key + 4;
    default: return value == key % 4;
    }
}

static void write_machine(const char *path, const char *prefix) {
    static const char *const SETS[] = {"Route", "Track", "Point", "Aspect"};
    const unsigned sizes[] = {ROUTES, TRACKS, POINTS, 4};
    g_autoptr(GString) out = g_string_new("MACHINE m\nSETS");
    for (size_t s = 0; s < G_N_ELEMENTS(SETS); s++)
        for (unsigned i = 0; i < sizes[s]; i++)
            g_string_append_printf(out, "%s%s%s%c%u%s", i || !s ? " " : "; ", i ? "" : SETS[s],
                                   i ? "" : " = {", g_ascii_tolower(*SETS[s]), i,
                                   i + 1 < sizes[s] ? "," : "}");
    for (size_t c = 0; c < G_N_ELEMENTS(COLUMNS); c++)
        g_string_append_printf(out, "%s%s%s", c ? ", " : "\nCONSTANTS ", prefix, COLUMNS[c]);
    for (size_t c = 0; c < G_N_ELEMENTS(COLUMNS); c++) {
        g_string_append_printf(out, "%s%s%s = {", c ? "}\n& " : "\nPROPERTIES ", prefix, COLUMNS[c]);
        for (unsigned pair = 0, count = 0; pair < ROUTES * ROUTES; pair++)
            if (relates(c, pair / ROUTES, pair % ROUTES))
                g_string_append_printf(out, "%s%c%u |-> %c%u", count++ ? ", " : "", "rrrtrr"[c],
                                       pair / ROUTES, "pptrra"[c], pair % ROUTES);
    }
    g_file_set_contents(path, g_string_append(out, "}\nEND\n")->str, -1, NULL);
}

static void write_rules(const Spot *spot) {
    g_autoptr(GString) out = g_string_new(NULL);
    g_auto(GStrv) conjuncts = g_strsplit(spot->rule, " & !", -1);
    for (size_t i = 0; conjuncts[i]; i++)
        g_string_append_printf(out, "rule loose_%zu\n[formal] %s%s\n", i, i ? "!" : "", conjuncts[i]);
    for (size_t c = 0; c < G_N_ELEMENTS(COLUMNS); c++)
        if (!strstr(spot->loose, COLUMNS[c]))
            g_string_append_printf(out, "rule tied_%zu\n[formal] %s = l_%s\n", c, COLUMNS[c], COLUMNS[c]);
    g_file_set_contents("spot.rules", out->str, -1, NULL);
}

// The hunts of all columns count, as if they had taken turns. More than the budget if none finds anything.
static uint64_t cost_of(Rater *rater, const Station *station, Tactic tactic, Diagnostics *diagnostics) {
    Search search = {rater, station->ground, kinship_new(station->dataset), 0, tactic, true, 0};
    for (search.budget = BUDGET / 256; search.budget <= BUDGET; search.budget *= 4) {
        const GArray *catches = search_compounds(&search, diagnostics);
        bench_require(catches, diagnostics);
        uint64_t least = UINT64_MAX;
        for (guint i = 0; i < catches->len; i++)
            least = MIN(least, g_array_index(catches, Catch, i).cost);
        if (catches->len)
            return least * station->ground->sites->len;
    }
    return BUDGET + 1;
}

static int ascending(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void measure(const Spot *spot) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    write_rules(spot);
    char *words[] = {"--rules", "spot.rules", "--reference", "layout.mch", "--subject", "tables.mch", NULL};
    Station *station = bench_open(arena, words, NEED_RULES, diagnostics)->stations->pdata[0];
    Rater rater = rater_new(station, &(Request){.jobs = g_get_num_processors()}, diagnostics);
    Figures *figures = rater.panel ? rate_exactly(&rater, diagnostics) : NULL;
    bench_require(figures && !*diagnostics_text(diagnostics), diagnostics);
    for (guint i = 0; i < station->dataset->columns->len * DAMAGE_COUNT; i++)
        bench_require(
            !figures[i / DAMAGE_COUNT][i % DAMAGE_COUNT].survivor.count ||
                diagnose_error(diagnostics, NOWHERE, "a single fault survives under '%s'", spot->name),
            diagnostics);
    uint64_t costs[TACTIC_RANDOM + 1][SEEDS];
    printf("%-34s", spot->name);
    for (Tactic tactic = 0; tactic <= TACTIC_RANDOM; tactic++) {
        for (rater.seed = 0; rater.seed < SEEDS; rater.seed++)
            costs[tactic][rater.seed] = cost_of(&rater, station, tactic, diagnostics);
        qsort(costs[tactic], SEEDS, sizeof(uint64_t), ascending);
        const uint64_t median = costs[tactic][SEEDS / 2];
        printf(" %13s",
               arena_printf(arena, "%s%" G_GUINT64_FORMAT, median > BUDGET ? ">" : "", MIN(median, BUDGET)));
    }
    const size_t middle = SEEDS / 2;
    printf(" %7.1f\n", (double)costs[TACTIC_RANDOM][middle] / (double)costs[TACTIC_FULL][middle]);
    (void)fflush(stdout);
}

int main(void) {
    g_autofree char *folder = g_dir_make_tmp("wheeltap-bench-XXXXXX", NULL);
    if (!folder || g_chdir(folder))
        return 2;
    write_machine("layout.mch", "l_");
    write_machine("tables.mch", "");
    printf("Mutants judged before the first survivor; median of %d seeds\n", SEEDS);
    printf("%-34s %13s %13s %13s %7s\n", "Blind spot", "evolved", "without slips", "random", "ratio");
    for (size_t i = 0; i < G_N_ELEMENTS(SPOTS); i++)
        measure(&SPOTS[i]);
    return g_unlink("layout.mch") || g_unlink("tables.mch") || g_unlink("spot.rules") || g_rmdir(folder);
}
