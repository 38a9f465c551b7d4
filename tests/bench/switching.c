// Sets the time that `score` takes beside that of building and testing each mutant on its own, and counts the
// verdicts that differ. The latter is timed on an even sample, and scaled. Takes the arguments of `score`,
// and uses one job.
#include "engine/scoring/commands/command_jury.h"
#include "engine/scoring/mutants.h"
#include "engine/scoring/rulings.h"
#include "engine/scoring/scratch/stage.h"
#include "tests/bench/bench.h"
#include "tests/bench/cost.h"

enum { PATIENCE_SECONDS = 20, SAMPLED = 120 };

// All that the command does but print. The caller frees the fates.
static GArray *score(const Request *request, bool proving, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const BuildSurvey *survey = survey_take(arena, request, diagnostics);
    const Code *code = survey ? code_read(arena, request, &survey->build, diagnostics) : NULL;
    const Jury *jury = code ? command_jury(arena, code, survey, request, diagnostics) : NULL;
    bench_require(jury, diagnostics);
    const Scoring scoring = {code_subject(code), jury, mutants_single(arena, code_subject(code)), .jobs = 1};
    Ruling *rulings = scoring_judge(arena, &scoring, diagnostics);
    bench_require(rulings && (!proving || scoring_inquire(arena, &scoring, rulings, diagnostics)),
                  diagnostics);
    GArray *fates = g_array_new(false, false, sizeof(Fate));
    for (guint i = 0; i < scoring.mutants->len; i++)
        g_array_append_val(fates, rulings[i].fate);
    return fates;
}

// A mutant that timed out is built and not run, so that no waiting is counted against this side.
static bool agrees(Stage *stage, const Request *request, Fate fate) {
    Finish finish = stage_run(stage, request->build, (Limits){0});
    if (!finish_is_success(&finish) || fate == FATE_UNBUILT || fate == FATE_TIMED_OUT)
        return finish_is_success(&finish) == (fate != FATE_UNBUILT);
    Limits limits = survey_limits(request);
    limits.seconds = PATIENCE_SECONDS;
    for (guint test = 0; test < request->tests->len && finish_is_success(&finish); test++)
        finish = stage_run(stage, request->tests->pdata[test], limits);
    return finish_is_success(&finish) != fate_is_detected(fate);
}

static Cost build_each(const Request *request, const GArray *fates, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const BuildSurvey *survey = survey_take(arena, request, diagnostics);
    const Code *code = survey ? code_read(arena, request, &survey->build, diagnostics) : NULL;
    Arena *staging = arena_new();
    Stage *stage = code ? stage_new(staging, diagnostics) : NULL;
    bench_require(stage, diagnostics);
    const GArray *mutants = mutants_single(arena, code_subject(code));
    unsigned differing = 0;
    unsigned built = 0;
    const Cost start = cost_since((Cost){0});
    stage_renew(stage);
    for (guint i = 0; i < mutants->len; i += mutants->len / SAMPLED + 1, built++) {
        g_autoptr(Arena) texts = arena_new();
        const Mutant *mutant = &g_array_index(mutants, Mutant, i);
        const Choices choices = code_choices(code, mutant);
        for (uint32_t file = 0; file < code_files(code); file++)
            stage_write(stage, stage_path(texts, code_source(code, file)->path),
                        code_patched(texts, code, file, &choices));
        if (agrees(stage, request, g_array_index(fates, Fate, i)))
            continue;
        const Account account = code_subject(code)->account(texts, code, mutant);
        printf("differs: line %u: %s, which switched is %s\n", place_position(account.place).line,
               account.sentence, fate_name(g_array_index(fates, Fate, i)));
        differing++;
    }
    arena_free(staging);
    const Cost cost = cost_since(start);
    const double scale = (double)mutants->len / MAX(built, 1);
    printf("%u mutants; of %u built on their own, %u differ\n", mutants->len, built, differing);
    return (Cost){cost.clock * scale, cost.processor * scale};
}

int main(int count G_GNUC_UNUSED, char **words) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Request *request =
        arguments_read(arena, command_find(arena, "score", diagnostics), words + 1, diagnostics);
    bench_require(
        request && ((request->build && request->tests->len && request->sources->len) ||
                    diagnose_error(diagnostics, NOWHERE, "give --source, --build and --test, as for score")),
        diagnostics);
    Request alone = *request;
    alone.jobs = 1;
    Cost costs[WAYS];
    Cost start = cost_since((Cost){0});
    g_autoptr(GArray) fates = score(&alone, false, diagnostics);
    costs[0] = cost_since(start);
    start = cost_since((Cost){0});
    g_array_unref(score(&alone, true, diagnostics));
    costs[1] = cost_since(start);
    costs[2] = build_each(&alone, fates, diagnostics);
    costs_print(costs);
    return 0;
}
