#include "engine/abstract/tour.h"

#include "base/progress.h"
#include "engine/abstract/combinations.h"
#include "engine/describe.h"
#include "reports/document.h"

enum { CASES_AT_ONCE = 1500 }; // after which no further route joins a group

Tour *tour_open(Arena *arena, const Request *request, const char *path, const char *command,
                Diagnostics *diagnostics) {
    const Mapping *mapping = mapping_open(arena, request, diagnostics);
    const Script *script =
        mapping ? script_read(arena, mapping->workspace->lexicon, path, diagnostics) : NULL;
    const Roles *roles = script ? roles_new(arena, mapping, diagnostics) : NULL;
    const GPtrArray *patterns = roles ? patterns_new(arena, script, roles, diagnostics) : NULL;
    json_t *tables = patterns ? mapping_tables(mapping, &(Mutant){0}, NULL, diagnostics) : NULL;
    if (!tables)
        return NULL;
    Tour *tour = ARENA_NEW(arena, Tour);
    *tour = (Tour){request,
                   {script, roles, patterns, arena_json(arena, tables)},
                   !request->combinations,
                   request->route ? tables_find(arena, tables, request->route, diagnostics) : NULL,
                   arena_json(arena, workspace_document(mapping->workspace, command)),
                   ARENA_ARRAY(arena, Census, patterns->len),
                   ARENA_ARRAY(arena, bool, script->states->len),
                   arena_json(arena, json_object()),
                   coverage_new(arena, roles)};
    tour->reached[0] = true;
    document_add_input(tour->document, script->source->path, script->source->sha256);
    return request->route && !tour->only ? NULL : tour;
}

// Goes before the first route is visited, so that a refusal wastes no run and leaves no files.
static bool check_bounds(const Tour *tour, const json_t *table, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const RouteCases *route = route_cases(arena, &tour->plot, table, diagnostics);
    for (guint i = 0; route && i < route->cases->len; i++) {
        const Case *item = route->cases->pdata[i];
        const Token name = item->pattern->test->name;
        if (case_runs(item) && combinations_of_all(item) > MOST_COMBINATIONS)
            return diagnose_error(diagnostics, name.place,
                                  "for route '%s', the test '%s' has %.3g combinations, and the limit is %d; "
                                  "use --combinations one-failing",
                                  route->name, name.text, combinations_of_all(item), MOST_COMBINATIONS);
    }
    return route;
}

static bool count(Case *item G_GNUC_UNUSED, const uint8_t *inputs G_GNUC_UNUSED, void *data) {
    ++*(uint64_t *)data;
    return true;
}

static json_t *unreached_entry(const Tour *tour, uint32_t state) {
    const char *name = script_state(tour->plot.script, state)->name.text;
    if (!json_object_get(tour->unreached, name))
        json_object_set_new(tour->unreached, name, json_pack("{s:s, s:[]}", "state", name, "routes"));
    return json_object_get(tour->unreached, name);
}

static void note_unreached(const Tour *tour, const RouteCases *route, const Case *item) {
    json_t *entry = unreached_entry(tour, item->pattern->from.state);
    json_t *routes = json_object_get(entry, "routes");
    const size_t known = json_array_size(routes);
    if (!known)
        json_object_set_new(entry, "example", json_text(item->from));
    if (!known || strcmp(text_or_empty(json_array_get(routes, known - 1)), route->name) != 0)
        json_array_append_new(routes, json_text(route->name));
    tour->census[item->pattern->index].unreached++;
}

static void take_census(const Tour *tour, RouteCases *route) {
    uint32_t last = UINT32_MAX;
    for (guint i = 0; i < route->cases->len; i++) {
        Case *item = route->cases->pdata[i];
        if (item->first && !item->length)
            note_unreached(tour, route, item);
        if (!case_runs(item))
            continue;
        uint64_t instances = tour->all ? (uint64_t)combinations_of_all(item) : 0;
        if (!tour->all)
            combinations_visit(item, route->suite->inputs.width, false, count, &instances);
        Census *census = &tour->census[item->pattern->index];
        census->routes += item->pattern->index != last;
        census->instances += instances;
        census->steps += instances * item->length;
        route->steps += instances * item->length;
        tour->reached[item->pattern->to.state] = true;
        last = item->pattern->index;
    }
}

static void describe(const Tour *tour, size_t routes) {
    const Script *script = tour->plot.script;
    json_t *tests = json_array();
    Census total = {0};
    for (guint i = 0; i < script->tests->len; i++) {
        const Token name = ((const AbstractTest *)script->tests->pdata[i])->name;
        const Census *census = &tour->census[i];
        json_array_append_new(
            tests, json_pack("{s:s, s:o, s:o, s:o, s:o}", "name", name.text, "place",
                             describe_place(name.place), "routes", json_count(census->routes), "instances",
                             json_count(census->instances), "unreached", json_count(census->unreached)));
        total.instances += census->instances;
        total.steps += census->steps;
    }
    for (uint32_t i = 0; i < script->states->len; i++)
        if (!tour->reached[i])
            unreached_entry(tour, i);
    json_object_set_new(
        tour->document, "abstract",
        json_pack("{s:o, s:s, s:s?, s:o, s:o, s:o, s:o, s:o}", "file", json_text(script->source->path),
                  "combinations", tour->all ? "all" : "one-failing", "state_port", script->state_port.text,
                  "routes", json_count(routes), "test_count", json_count(total.instances), "step_count",
                  json_count(total.steps), "tests", tests, "unreached", json_values(tour->unreached)));
    json_object_set_new(tour->document, "coverage", coverage_describe(tour->coverage));
}

bool tour_routes(Tour *tour, RouteVisit *visit, void *data, Diagnostics *diagnostics) {
    g_autoptr(json_t) tables =
        tour->only ? json_pack("[O]", tour->only) : json_values((json_t *)tour->plot.tables);
    const size_t routes = json_array_size(tables);
    for (size_t i = 0; tour->all && i < routes; i++)
        if (!check_bounds(tour, json_array_get(tables, i), diagnostics))
            return false;
    g_autoptr(Progress) progress = progress_new("routes", routes);
    for (size_t next = 0; next < routes;) {
        g_autoptr(Arena) arena = arena_new();
        GPtrArray *group = arena_list(arena);
        for (size_t cases = 0; next < routes && group->len < ROUTES_AT_ONCE && cases < CASES_AT_ONCE;
             next++) {
            RouteCases *route = route_cases(arena, &tour->plot, json_array_get(tables, next), diagnostics);
            if (!route)
                return false;
            cases += route->cases->len;
            take_census(tour, route);
            g_ptr_array_add(group, route);
        }
        if (!visit(group, data, diagnostics))
            return false;
        for (guint i = 0; i < group->len; i++)
            coverage_add(tour->coverage, group->pdata[i]);
        progress_advance(progress, group->len);
    }
    describe(tour, routes);
    return true;
}

bool tour_falls_short(const Tour *tour) {
    return json_object_size(tour->unreached) ||
           !field_count(json_object_get(tour->document, "abstract"), "test_count");
}
