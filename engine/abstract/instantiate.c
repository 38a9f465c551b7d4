#include "engine/abstract/abstract.h"
#include "engine/abstract/combinations.h"
#include "engine/abstract/tour.h"
#include "engine/describe.h"
#include "engine/suites/files/files.h"
#include "reports/document.h"

#include <errno.h>

enum { MOST_STORED_STEPS = 4000000 }; // a suite is whole in memory before it is written

typedef struct Writing {
    const Tour *tour;
    json_t *written;
} Writing;

static bool add_test(Case *item, const uint8_t *inputs, void *suite) {
    case_add_test(item, inputs, suite);
    return true;
}

// Which tests of the file come from which case: [{"test", "binding", "first", "last"}], counted from 1.
static json_t *fill(const Tour *tour, const RouteCases *route, Suite *suite) {
    json_t *origins = json_array();
    for (guint i = 0; i < route->cases->len; i++) {
        Case *item = route->cases->pdata[i];
        const size_t before = suite_tests(suite);
        if (!case_runs(item))
            continue;
        combinations_visit(item, suite->inputs.width, tour->all, add_test, suite);
        json_array_append_new(origins,
                              json_pack("{s:s, s:o, s:o, s:o}", "test", item->pattern->test->name.text,
                                        "binding", json_text(item->binding), "first", json_count(before + 1),
                                        "last", json_count(suite_tests(suite))));
    }
    return origins;
}

static bool write_route(const Writing *writing, const RouteCases *route, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Tour *tour = writing->tour;
    for (guint i = 0; i < route->cases->len; i++)
        ((Case *)route->cases->pdata[i])->exercised = case_runs(route->cases->pdata[i]);
    const char *path = tour->request->output;
    if (!path || !route->steps)
        return true;
    if (route->steps > MOST_STORED_STEPS)
        return diagnose_error(diagnostics, NOWHERE,
                              "the suite of route '%s' has %" G_GUINT64_FORMAT
                              " steps, and a file may have %d; stream it with run --abstract",
                              route->name, route->steps, MOST_STORED_STEPS);
    if (!tour->only) {
        if (g_mkdir_with_parents(path, 0777))
            return diagnose_error(diagnostics, NOWHERE, "cannot make the folder '%s': %s", path,
                                  g_strerror(errno));
        g_autofree char *safe = g_uri_escape_string(route->name, "()", true);
        path = arena_printf(arena, "%s/route-%s.json", path, safe);
    }
    Suite *suite = suite_like(arena, route->suite);
    json_t *heading = arena_json(arena, json_copy(tour->document));
    json_object_set_new(heading, "origins", fill(tour, route, suite));
    json_array_append_new(writing->written, json_text(path));
    return document_spares(tour->document, path, diagnostics) &&
           suite_store(suite, heading, path, suite_writer(suite_format_of(path)), diagnostics);
}

static bool write_routes(const GPtrArray *routes, void *writing, Diagnostics *diagnostics) {
    for (guint i = 0; i < routes->len; i++)
        if (!write_route(writing, routes->pdata[i], diagnostics))
            return false;
    return true;
}

Outcome instantiate_tests(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Tour *tour = tour_open(arena, request, request->operand, "instantiate", diagnostics);
    Writing writing = {tour, arena_json(arena, json_array())};
    if (!tour || !tour_routes(tour, write_routes, &writing, diagnostics))
        return (Outcome){0};
    json_object_set(tour->document, "written", writing.written);
    return (Outcome){json_incref(tour->document), tour_falls_short(tour)};
}
