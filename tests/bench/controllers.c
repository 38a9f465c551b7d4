// Sets the time that `score` takes on a controller and a generated suite beside that of building and running
// each mutant on its own, and counts the verdicts that differ. The latter is timed on an even sample, and
// scaled; it stops at the first failure too. Takes the arguments of `score`, and uses one job.
#include "engine/cli/arguments.h"
#include "engine/scoring/controllers/venue.h"
#include "engine/scoring/mutants.h"
#include "engine/scoring/rulings.h"
#include "engine/scoring/source/code.h"
#include "engine/suites/running/forge.h"
#include "engine/suites/running/harness.h"
#include "tests/bench/cost.h"
#include "tests/bench/require.h"

enum { PATIENCE_SECONDS = 20, SAMPLED = 60 };

// A mutant that timed out is built and not run, so that no waiting is counted against this side.
static bool agrees(const Request *request, const Suite *suite, const char *text, Fate fate) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Forge *forge = forge_new(arena, request->cflags, diagnostics);
    const char *path = forge ? forge_write(arena, forge, "mutant.c", text, diagnostics) : NULL;
    bench_require(path, diagnostics);
    GPtrArray *words = arena_list(arena);
    g_ptr_array_add(words, (void *)path);
    const char *object = forge_link(arena, forge, "mutant", words, diagnostics);
    if (!object || fate == FATE_UNBUILT || fate == FATE_TIMED_OUT)
        return !object == (fate == FATE_UNBUILT);
    const Session session = {suite,
                             suite->table,
                             driver_of_library(object),
                             PATIENCE_SECONDS,
                             .silent = true,
                             .most_failures = 1,
                             .most_hangs = 1};
    return (harness_run(harness_new(arena, 1), &session, 1).count > 0) == fate_is_detected(fate);
}

static Cost build_each(const Request *request, const Suite *suite, const Scoring *scoring,
                       const Ruling *rulings) {
    const Code *code = scoring->subject->own;
    const guint count = scoring->mutants->len;
    unsigned differing = 0, built = 0;
    const Cost start = cost_since((Cost){0});
    for (guint i = 0; i < count; i += count / SAMPLED + 1, built++) {
        g_autoptr(Arena) arena = arena_new();
        const Choices choices = code_choices(code, &g_array_index(scoring->mutants, Mutant, i));
        differing += !agrees(request, suite, code_patched(arena, code, 0, &choices), rulings[i].fate);
    }
    const Cost cost = cost_since(start);
    printf("%u mutants; of %u built on their own, %u differ\n", count, built, differing);
    return (Cost){cost.clock * count / MAX(built, 1), cost.processor * count / MAX(built, 1)};
}

int main(int count G_GNUC_UNUSED, char **words) {
    Arena *arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Request *request =
        arguments_read(arena, command_find(arena, "score", diagnostics), words + 1, diagnostics);
    bench_require(request &&
                      ((request->sources->len == 1 && !request->mutate) ||
                       diagnose_error(diagnostics, NOWHERE, "give a model and one --source, as for score")),
                  diagnostics);
    const Cost start = cost_since((Cost){0});
    const Origin *origin = origin_open(arena, request, "score", diagnostics);
    const Suite *suite = origin ? origin_suite(arena, origin, request, diagnostics) : NULL;
    const Venue *venue = suite ? venue_of_controller(arena, request, origin, diagnostics) : NULL;
    const Jury *jury =
        venue ? venue->empanel(arena, venue->own, &(Docket){&suite, .count = 1}, diagnostics) : NULL;
    bench_require(jury, diagnostics);
    const Scoring scoring = {venue->subject, jury, mutants_single(arena, venue->subject), .jobs = 1};
    Ruling *rulings = scoring_judge(arena, &scoring, diagnostics);
    bench_require(rulings, diagnostics);
    Cost costs[WAYS] = {cost_since(start)};
    costs[2] = build_each(request, suite, &scoring, rulings);
    const Cost later = cost_since(costs[0]);
    bench_require(scoring_inquire(arena, &scoring, rulings, diagnostics), diagnostics);
    arena_free(arena);
    costs[1] = cost_since(later);
    costs_print(costs);
    return 0;
}
