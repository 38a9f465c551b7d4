#include "engine/suites/origin.h"

#include "base/version.h"
#include "engine/describe.h"
#include "engine/suites/files/files.h"
#include "reports/document.h"

static bool is_project(const char *path) {
    return g_file_test(path, G_FILE_TEST_IS_DIR) || g_str_has_suffix(path, ".yaml") ||
           g_str_has_suffix(path, ".yml");
}

static bool open_project(Arena *arena, const Request *request, const char *command, Origin *origin,
                         Diagnostics *diagnostics) {
    origin->mapping = mapping_open(arena, request, diagnostics);
    json_t *tables =
        origin->mapping ? mapping_tables(origin->mapping, &(Mutant){0}, NULL, diagnostics) : NULL;
    if (!tables)
        return false;
    origin->tables = arena_json(arena, tables);
    origin->document = arena_json(arena, workspace_document(origin->mapping->workspace, command));
    if (!request->route)
        return true;
    origin->table = tables_find(arena, tables, request->route, diagnostics);
    origin->blueprint = origin->table ? blueprint_of_route(arena, tables, origin->table, diagnostics) : NULL;
    return origin->blueprint;
}

static bool open_file(Arena *arena, const char *path, bool is_suite, Origin *origin,
                      Diagnostics *diagnostics) {
    const Source *source = source_read(arena, (FileName){path, NOWHERE}, diagnostics);
    if (!source)
        return false;
    document_add_input(origin->document, source->path, source->sha256);
    SuiteReader *reader = suite_reader(source);
    if (reader ? origin->suite != NULL : origin->blueprint && !is_suite)
        return diagnose_error(diagnostics, NOWHERE, "'%s' is a second %s; name only one", path,
                              reader ? "suite" : "model");
    if (!reader && is_suite)
        return diagnose_error(diagnostics, (Place){source, 0, 0},
                              "this is not a suite in JSON, CSV or fsmlib's form");
    if (!reader)
        return (origin->blueprint = blueprint_read(arena, (FileName){path, NOWHERE}, diagnostics));
    origin->suite = reader(arena, source, diagnostics);
    origin->suite_path = path;
    return origin->suite && (suite_tests(origin->suite) ||
                             diagnose_error(diagnostics, (Place){source, 0, 0}, "this suite has no test"));
}

Origin *origin_open(Arena *arena, const Request *request, const char *command, Diagnostics *diagnostics) {
    Origin *origin = ARENA_NEW(arena, Origin);
    Request shifted = *request;
    const char *file = request->operand;
    if (file && !request->project && is_project(file))
        shifted.project = g_steal_pointer(&file);
    origin->document = arena_json(
        arena, json_pack("{s:s, s:s, s:[]}", "command", command, "version", WHEELTAP_VERSION, "inputs"));
    const bool routes = request->route || shifted.project || (!file && !request->suite);
    if (routes && !shifted.project && !g_file_test("wheeltap.yaml", G_FILE_TEST_EXISTS)) {
        diagnose_error(diagnostics, NOWHERE,
                       "name a model, a Mealy machine or a project; see wheeltap %s --help", command);
        return NULL;
    }
    if ((routes && !open_project(arena, &shifted, command, origin, diagnostics)) ||
        (file && !open_file(arena, file, false, origin, diagnostics)) ||
        (request->suite && !open_file(arena, request->suite, true, origin, diagnostics)))
        return NULL;
    if (origin->suite && origin->table)
        origin->suite->table = (json_t *)origin->table;
    return origin;
}

Recipe recipe_of(const Request *request) {
    return (Recipe){(Method)request->method, (unsigned)request->extra_states, (Strategy)request->strategy,
                    request->seed, request->most_steps};
}

Suite *origin_suite(Arena *arena, const Origin *origin, const Request *request, Diagnostics *diagnostics) {
    json_t *facts = json_object();
    json_object_set_new(origin->document, "suite", facts);
    if (origin->suite) {
        json_object_update_new(facts, json_pack("{s:o, s:o, s:o}", "file", json_text(origin->suite_path),
                                                "test_count", json_count(suite_tests(origin->suite)),
                                                "step_count", json_count(suite_steps(origin->suite))));
        return origin->suite;
    }
    const Recipe recipe = recipe_of(request);
    if (origin->blueprint)
        return blueprint_suite(arena, origin->blueprint, &recipe, facts, diagnostics);
    diagnose_error(diagnostics, NOWHERE, "name one of the project's routes with --route");
    return NULL;
}
