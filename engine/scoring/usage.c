#include "engine/scoring/usage.h"

#include "engine/scoring/controllers/study.h"
#include "engine/suites/files/files.h"
#include "reports/render.h"

typedef struct Clash {
    bool present;
    const char *message;
} Clash;

static bool none_present(const Clash *clashes, size_t count, Diagnostics *diagnostics) {
    for (size_t i = 0; i < count; i++)
        if (clashes[i].present)
            return diagnose_error(diagnostics, NOWHERE, "%s", clashes[i].message);
    return true;
}

bool usage_is_of_commands(const Request *request) {
    return request->build || request->tests->len;
}

bool usage_is_sound(const Request *request, Diagnostics *diagnostics) {
    const bool commands = usage_is_of_commands(request), amending = request->extend || request->reduce;
    const bool named = request->operand || request->route || request->suite;
    const Clash clashes[] = {
        {request->against && !request->budget,
         "--against evolves compound mutants; say how many with --budget N"},
        {!request->sources->len && (commands || !named), "name the C source to mutate with --source FILE.c"},
        {!request->tests->len && (commands || !named),
         "name a command that runs the tests with --test, and one that builds them with --build; or name a "
         "model, a suite, or a route with --route"},
        {commands && (named || request->mutate || request->study || amending || seeds_wanted(request) > 1),
         "--build and --test bring a suite of their own, so they do not go with a model, --route, --suite, "
         "--mutate table, --seeds, --study, --extend or --reduce"},
        {request->shards && (request->against || amending),
         "--against, --extend and --reduce need the verdicts of all mutants, so they cannot be split with "
         "--shard"},
        {request->study && (amending || request->budget || request->matrix || request->min_score),
         "--study compares many suites on single faults, so it does not go with --extend, --reduce, "
         "--budget, "
         "--matrix or --min-score"},
        {request->study && !renderer_find(request->format, "study"), "--study has the formats text and json"},
        {request->extend && !g_strcmp0(request->extend, request->reduce),
         "--extend and --reduce need a file each"},
    };
    return none_present(clashes, G_N_ELEMENTS(clashes), diagnostics);
}

static bool may_write(const Origin *origin, const char *path, Diagnostics *diagnostics) {
    return !path ||
           (document_spares(origin->document, path, diagnostics) && suite_may_store(path, diagnostics));
}

bool usage_fits_origin(const Request *request, const Origin *origin, Diagnostics *diagnostics) {
    const bool machine = origin->blueprint && !origin->blueprint->abstraction;
    const Clash clashes[] = {
        {request->mutate && !origin->table,
         "--mutate table needs a project and one of its routes; name it with --route"},
        {!request->sources->len && !machine,
         "name the controller with --source FILE.c; only a Mealy machine can be mutated by itself"},
        {origin->suite && (request->study || seeds_wanted(request) > 1),
         "--seeds and --study generate their suites, so they do not go with one from a file"},
        {request->study && machine,
         "--study compares ways to choose inputs within their classes, which a Mealy machine does not have"},
    };
    return none_present(clashes, G_N_ELEMENTS(clashes), diagnostics) &&
           may_write(origin, request->extend, diagnostics) && may_write(origin, request->reduce, diagnostics);
}
