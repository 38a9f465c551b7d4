#include "engine/rating/mutators.h"

#include "base/hash.h"
#include "engine/campaign/digests.h"
#include "engine/describe.h"
#include "gp/compiler.h"
#include "gp/evolution.h"
#include "gp/notation.h"
#include "reports/document.h"

enum { NICHES_PER_CHECKPOINT = 64 }; // for each thread

bool workspace_survey(const Workspace *workspace, Diagnostics *diagnostics) {
    for (guint i = 0; i < workspace->stations->len; i++) {
        Station *station = workspace->stations->pdata[i];
        station->ground = ground_new(station->dataset, workspace->project, diagnostics);
        if (!station->ground)
            return false;
    }
    return true;
}

// A written mutator speaks for its whole column, and an evolved one for its kind.
static bool library_covers(const Library *library, const Column *column, Damage damage) {
    for (guint i = 0; i < library->mutators->len; i++) {
        const Mutator *mutator = library_mutator(library, i);
        if ((mutator->damage == damage || mutator->damage == DAMAGE_COUNT) && mutator_serves(mutator, column))
            return true;
    }
    return false;
}

static uint64_t niche_digest(uint64_t ground, const Niche *niche) {
    return hash_text(hash_text(hash_mix(ground, niche->damage), "evolve"), niche->site->column->name);
}

static bool recall_niche(const json_t *packed, const Niche *niche, Mutator *mutators) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    for (size_t i = 0; i < MUTATORS_PER_KIND; i++) {
        const json_t *entry = json_array_get(packed, i);
        const Source *text = source_from_text(arena, "", text_or_empty(json_array_get(entry, 0)));
        mutators[i] = (Mutator){niche->site->column->name, .damage = niche->damage,
                                .fitness = json_number_value(json_array_get(entry, 1))};
        if (!entry || !program_parse((Place){text, 0, text->length}, &mutators[i].program, ignored))
            return false;
    }
    return true;
}

static json_t *pack_niche(Arena *arena, const Mutator *mutators) {
    json_t *packed = json_array();
    for (size_t i = 0; i < MUTATORS_PER_KIND; i++)
        json_array_append_new(
            packed, json_pack("[s, f]", program_text(arena, &mutators[i].program), mutators[i].fitness));
    return packed;
}

// Those that the ledger lacks are evolved in batches, so that an interruption loses little.
static void add_niches(Evolution evolution, const GArray *niches, Ledger *ledger, uint64_t ground,
                       Library *library) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Progress) progress = progress_new("evolving", niches->len);
    evolution.progress = progress;
    GArray *batch = arena_vector(arena, sizeof(Niche));
    Mutator **places = ARENA_ARRAY(arena, Mutator *, niches->len);
    const guint first = library->mutators->len;
    g_array_set_size(library->mutators, first + niches->len * MUTATORS_PER_KIND);
    for (guint i = 0; i < niches->len; i++) {
        const Niche *niche = &g_array_index(niches, Niche, i);
        places[batch->len] = library_mutator(library, first + i * MUTATORS_PER_KIND);
        if (recall_niche(ledger_recall(ledger, niche_digest(ground, niche)), niche, places[batch->len]))
            progress_advance(progress, 1);
        else
            g_array_append_vals(batch, niche, 1);
        if (batch->len < NICHES_PER_CHECKPOINT * evolution.jobs && i + 1 < niches->len)
            continue;
        Library *evolved = library_new(arena);
        evolve_niches(&evolution, batch, evolved);
        for (guint n = 0; n < batch->len; n++) {
            memcpy(places[n], library_mutator(evolved, n * MUTATORS_PER_KIND),
                   MUTATORS_PER_KIND * sizeof(Mutator));
            ledger_enter(ledger, niche_digest(ground, &g_array_index(batch, Niche, n)),
                         pack_niche(arena, places[n]));
        }
        g_array_set_size(batch, 0);
    }
}

// Each column and kind is evolved once, on the first data set that has such mutants.
static void fill_library(const Workspace *workspace, const Evolution *evolution, Ledger *ledger,
                         Library *library) {
    for (guint s = 0; s < workspace->stations->len; s++) {
        const Ground *ground = ((const Station *)workspace->stations->pdata[s])->ground;
        g_autoptr(GArray) niches = g_array_new(false, false, sizeof(Niche));
        for (guint i = 0; i < ground->sites->len; i++) {
            for (Damage damage = 0; damage < DAMAGE_COUNT; damage++) {
                const Niche niche = {ground, ground->sites->pdata[i], damage};
                if (ledger_takes(ledger, column_turn(niche.site->column)) &&
                    !library_covers(library, niche.site->column, damage) &&
                    niche_exists(niche.site->column, damage))
                    g_array_append_val(niches, niche);
            }
        }
        add_niches(*evolution, niches, ledger,
                   hash_mix(ground_digest(ground->dataset, workspace->project), evolution->seed), library);
    }
}

static bool serves_any(const Workspace *workspace, const Mutator *mutator, Nearest *nearest) {
    for (guint s = 0; s < workspace->stations->len; s++) {
        const GPtrArray *sites = ((const Station *)workspace->stations->pdata[s])->ground->sites;
        for (guint i = 0; i < sites->len; i++) {
            const Column *column = ((const Site *)sites->pdata[i])->column;
            if (mutator_serves(mutator, column))
                return true;
            nearest_offer(nearest, column->name);
        }
    }
    return false;
}

// A stored library may come from a project with other columns. In a written one, that is a slip.
static bool drop_strangers(const Workspace *workspace, const Library *library, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    for (guint i = library->mutators->len; i-- > 0;) {
        const Mutator *mutator = library_mutator(library, i);
        Nearest nearest = {.wanted = mutator->column};
        if (serves_any(workspace, mutator, &nearest))
            continue;
        if (mutator->place.source)
            diagnose_error(diagnostics, mutator->place, "no subject column is named '%s'%s", mutator->column,
                           nearest_hint(&nearest, workspace->arena));
        g_array_remove_index(library->mutators, i);
    }
    return diagnostics_errors(diagnostics) == errors;
}

static Library *read_library(Arena *arena, FileName file, json_t *document, Diagnostics *diagnostics) {
    Library *library = library_read(arena, file, diagnostics);
    if (library)
        document_add_input(document, file.path, library->sha256);
    return library;
}

// Compiles as `--jit` asks. Where that fails, it warns and leaves them to the interpreter.
static void mutators_compile(Arena *arena, const Library *library, JitChoice choice, json_t *document,
                             Diagnostics *diagnostics) {
    const guint count = library->mutators->len;
    Compilation compilation = {.failure = ""};
    if (choice != JIT_NEVER && count) {
        const Program **programs = ARENA_ARRAY(arena, const Program *, count);
        MutatorFunction **functions = ARENA_ARRAY(arena, MutatorFunction *, count);
        for (guint i = 0; i < count; i++)
            programs[i] = &library_mutator(library, i)->program;
        compilation = programs_compile(arena, programs, count, functions);
        for (guint i = 0; i < count; i++)
            library_mutator(library, i)->compiled = functions[i];
        if (compilation.failure)
            diagnose_warning(diagnostics, NOWHERE, "cannot compile the mutators, so they are interpreted: %s",
                             compilation.failure);
    }
    json_object_set_new(document_environment(document), "mutators",
                        json_pack("{s:o, s:b}", "compiled",
                                  json_count(compilation.failure ? 0 : compilation.programs), "cached",
                                  compilation.cached));
}

const Library *mutators_for_rating(const Workspace *workspace, const Request *request, Ledger *ledger,
                                   json_t *document, Diagnostics *diagnostics) {
    Arena *arena = workspace->arena;
    const Project *project = workspace->project;
    const FileName file = request->mutators ? (FileName){request->mutators, NOWHERE} : project->mutators;
    const bool stored = request->mutators || (project->source && g_file_test(file.path, G_FILE_TEST_EXISTS));
    Library *library = stored ? read_library(arena, file, document, diagnostics) : library_new(arena);
    if (!library || !workspace_survey(workspace, diagnostics) ||
        !drop_strangers(workspace, library, diagnostics))
        return NULL;
    fill_library(workspace, &(Evolution){.seed = request->seed, .jobs = (unsigned)request->jobs}, ledger,
                 library);
    mutators_compile(arena, library, (JitChoice)request->jit, document, diagnostics);
    json_object_set_new(document, "library", stored ? json_text(file.path) : json_null());
    json_object_set_new(document, "mutators", library_describe(library));
    return library;
}

Outcome evolve_library(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace = workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT, diagnostics);
    if (!workspace || !workspace_survey(workspace, diagnostics))
        return (Outcome){0};
    g_autoptr(json_t) document = workspace_document(workspace, "evolve");
    const char *path = request->output ? request->output : workspace->project->mutators.path;
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !library_is_stored(path)) {
        diagnose_error(diagnostics, NOWHERE,
                       "'%s' is there already, and is no stored library; choose another --output", path);
        return (Outcome){0};
    }
    Evolution evolution = {.seed = request->seed, .jobs = (unsigned)request->jobs};
    if (request->from &&
        !(evolution.earlier = read_library(arena, (FileName){request->from, NOWHERE}, document, diagnostics)))
        return (Outcome){0};
    if (!document_spares(document, path, diagnostics))
        return (Outcome){0};
    Library *library = library_new(arena);
    fill_library(workspace, &evolution, NULL, library);
    if (!library_write(library, path, diagnostics))
        return (Outcome){0};
    json_object_set_new(document, "seed", json_count(request->seed));
    json_object_set_new(document, "library", json_text(path));
    json_object_set_new(document, "mutators", library_describe(library));
    return (Outcome){g_steal_pointer(&document), false};
}
