#include "engine/scoring/score.h"

#include "engine/describe.h"
#include "engine/scoring/commands/command_jury.h"
#include "engine/scoring/controllers/amend.h"
#include "engine/scoring/controllers/study.h"
#include "engine/scoring/document.h"
#include "engine/scoring/mutants.h"
#include "engine/scoring/tally.h"
#include "engine/scoring/usage.h"
#include "reports/document.h"

// A subject, and a jury for its mutants.
typedef struct Cause {
    const Subject *subject;
    const Jury *jury;
    const Origin *origin; // this and the rest, where the suite is ours
    const Suite *suite;
    const Venue *venue;
} Cause;

static bool open_commands(Arena *arena, const Request *request, Cause *cause, Diagnostics *diagnostics) {
    const BuildSurvey *survey = survey_take(arena, request, diagnostics);
    const Code *code = survey ? code_read(arena, request, &survey->build, diagnostics) : NULL;
    if (!code)
        return false;
    *cause = (Cause){code_subject(code), .jury = command_jury(arena, code, survey, request, diagnostics)};
    return cause->jury;
}

// The one place that chooses the subject and the jury. A cause that has a suite keeps it. False after an
// error.
static bool open_cause(Arena *arena, const Request *request, Cause *cause, Diagnostics *diagnostics) {
    if (usage_is_of_commands(request))
        return open_commands(arena, request, cause, diagnostics);
    if (!cause->suite) {
        cause->origin = origin_open(arena, request, "score", diagnostics);
        if (!cause->origin || !usage_fits_origin(request, cause->origin, diagnostics) ||
            !(cause->suite = origin_suite(arena, cause->origin, request, diagnostics)))
            return false;
    }
    cause->venue = request->sources->len ? venue_of_controller(arena, request, cause->origin, diagnostics)
                                         : venue_of_machine(arena, cause->origin, diagnostics);
    if (!cause->venue)
        return false;
    const Docket docket = {&cause->suite, 1, .matrix = request->matrix};
    cause->subject = cause->venue->subject;
    return (cause->jury = cause->venue->empanel(arena, cause->venue->own, &docket, diagnostics));
}

static bool try_cause(Arena *arena, const Request *request, const Cause *cause, Entrant *entrant,
                      Diagnostics *diagnostics) {
    const unsigned jobs = (unsigned)request->jobs;
    GArray *mutants = mutants_single(arena, cause->subject);
    const Breeding breeding = {cause->subject, request->budget, request->seed, jobs,
                               request->against ? cause->jury : NULL};
    const Scoring scoring = {cause->subject,
                             cause->jury,
                             mutants,
                             jobs,
                             request->seed,
                             request->verify ? AUDIT_SAMPLE : AUDIT_NONE,
                             request->shard_number,
                             request->shards};
    if (!mutants->len)
        diagnose_warning(diagnostics, NOWHERE, "there is nothing to mutate, so there is no score");
    Ruling *rulings = mutants_add_compound(arena, &breeding, mutants, diagnostics)
                          ? scoring_judge(arena, &scoring, diagnostics)
                          : NULL;
    *entrant =
        (Entrant){request->sources->len ? request->sources->pdata[0] : "", cause->venue, scoring, rulings};
    return rulings && scoring_inquire(arena, &scoring, rulings, diagnostics);
}

static void add_origin(json_t *document, const Origin *origin) {
    for (size_t i = 0; i < field_size(origin->document, "inputs"); i++) {
        const json_t *input = field_item(origin->document, "inputs", i);
        document_add_input(document, field_text(input, "path"), field_text(input, "sha256"));
    }
    json_object_set(document, "suite", json_object_get(origin->document, "suite"));
}

static json_t *score_once(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Cause cause = {0};
    Entrant entrant = {0};
    if (!open_cause(arena, request, &cause, diagnostics) ||
        !try_cause(arena, request, &cause, &entrant, diagnostics))
        return NULL;
    g_autoptr(json_t) document = scoring_document(&entrant.scoring, entrant.rulings, request->matrix);
    json_object_set_new(json_object_get(document, "compound"), "against", json_boolean(request->against));
    if (cause.origin)
        add_origin(document, cause.origin);
    else
        command_jury_describe(cause.jury, document);
    const Amendment amendment = {cause.venue, cause.suite, &entrant.scoring, entrant.rulings, document};
    if ((seeds_wanted(request) > 1 && !study_seeds(request, &entrant, document, diagnostics)) ||
        (request->extend && !amend_extend(&amendment, request->extend, diagnostics)) ||
        (request->reduce && !amend_reduce(&amendment, request->reduce, diagnostics)))
        return NULL;
    return g_steal_pointer(&document);
}

// Each source is a controller of its own.
static json_t *score_study(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const guint count = request->sources->len;
    Entrant *entrants = ARENA_ARRAY(arena, Entrant, count);
    Cause cause = {0};
    for (guint i = 0; i < count; i++) {
        Request *own = arena_copy(arena, request, sizeof *request);
        own->sources = arena_list(arena);
        g_ptr_array_add(own->sources, request->sources->pdata[i]);
        if (!open_cause(arena, own, &cause, diagnostics) ||
            !try_cause(arena, own, &cause, &entrants[i], diagnostics))
            return NULL;
    }
    if (!cause.origin)
        return NULL;
    g_autoptr(json_t) document = json_deep_copy(cause.origin->document);
    json_object_del(document, "suite");
    json_object_update_new(document,
                           json_pack("{s:s, s:o, s:s, s:o, s:o}", "command", "study", "model",
                                     json_text(cause.origin->blueprint->name), "mutate",
                                     request->mutate ? "table" : "source", "seed", json_count(request->seed),
                                     "extra_states", json_count(request->extra_states)));
    return study_strategies(request, entrants, count, document, diagnostics) ? g_steal_pointer(&document)
                                                                             : NULL;
}

Outcome score_suite(Arena *arena, const Request *given, Diagnostics *diagnostics) {
    Request *request = arena_copy(arena, given, sizeof *given);
    request->matrix |= request->reduce || !g_strcmp0(request->format, "csv"); // which is the matrix
    Percent least = {0};
    if ((request->min_score && !percent_read("min-score", request->min_score, &least, diagnostics)) ||
        (!request->merged && !usage_is_sound(request, diagnostics)))
        return (Outcome){0};
    json_t *document = request->merged  ? tally_merge(request, diagnostics)
                       : request->study ? score_study(arena, request, diagnostics)
                                        : score_once(arena, request, diagnostics);
    if (!document)
        return (Outcome){0};
    document_tally(document);
    if (request->shards)
        return (Outcome){tally_shard(document, request), false};
    return (Outcome){document, request->min_score && min_score_missed(document, least)};
}
