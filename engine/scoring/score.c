#include "engine/scoring/score.h"

#include "engine/scoring/commands/command_jury.h"
#include "engine/scoring/document.h"
#include "engine/scoring/mutants.h"

// A subject, and a jury for its mutants.
typedef struct Cause {
    const Subject *subject;
    const Jury *jury;
    void (*describe)(const Jury *jury, json_t *document); // adds what only the jury knows; may be NULL
} Cause;

static bool open_commands(Arena *arena, const Request *request, Cause *cause, Diagnostics *diagnostics) {
    if (!request->sources->len)
        return diagnose_error(diagnostics, NOWHERE, "name the C source to mutate with --source FILE.c");
    if (!request->tests->len)
        return diagnose_error(
            diagnostics, NOWHERE,
            "name a command that runs the tests with --test, and one that builds them with --build");
    const BuildSurvey *survey = survey_take(arena, request, diagnostics);
    const Code *code = survey ? code_read(arena, request, &survey->build, diagnostics) : NULL;
    if (!code)
        return false;
    *cause = (Cause){code_subject(code), command_jury(arena, code, survey, request, diagnostics),
                     command_jury_describe};
    return cause->jury;
}

// The one place that chooses the subject and the jury. False after an error.
static bool open_cause(Arena *arena, const Request *request, Cause *cause, Diagnostics *diagnostics) {
    return open_commands(arena, request, cause, diagnostics);
}

static json_t *score_cause(Arena *arena, const Request *request, const Cause *cause,
                           Diagnostics *diagnostics) {
    const unsigned jobs = (unsigned)request->jobs;
    GArray *mutants = mutants_single(arena, cause->subject);
    const Breeding breeding = {cause->subject, request->budget, request->seed, jobs,
                               request->against ? cause->jury : NULL};
    const Scoring scoring = {cause->subject, cause->jury,   mutants,
                             jobs,           request->seed, request->verify ? AUDIT_SAMPLE : AUDIT_NONE};
    if (!mutants->len)
        diagnose_warning(diagnostics, NOWHERE, "there is nothing to mutate, so there is no score");
    Ruling *rulings = mutants_add_compound(arena, &breeding, mutants, diagnostics)
                          ? scoring_judge(arena, &scoring, diagnostics)
                          : NULL;
    if (!rulings || !scoring_inquire(arena, &scoring, rulings, diagnostics))
        return NULL;
    json_t *document = scoring_document(&scoring, rulings, request->matrix);
    json_object_set_new(json_object_get(document, "compound"), "against", json_boolean(request->against));
    if (cause->describe)
        cause->describe(cause->jury, document);
    return document;
}

Outcome score_suite(Arena *arena, const Request *given, Diagnostics *diagnostics) {
    Request *request = arena_copy(arena, given, sizeof *given);
    request->matrix |= !g_strcmp0(request->format, "csv"); // which is the matrix
    Cause cause = {0};
    double least = 0;
    if (request->against && !request->budget) {
        diagnose_error(diagnostics, NOWHERE,
                       "--against evolves compound mutants; say how many with --budget N");
        return (Outcome){0};
    }
    if (!min_score_read(request, &least, diagnostics) || !open_cause(arena, request, &cause, diagnostics))
        return (Outcome){0};
    json_t *document = score_cause(arena, request, &cause, diagnostics);
    return (Outcome){document, document && min_score_missed(document, least)};
}
