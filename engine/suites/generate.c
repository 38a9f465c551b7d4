#include "base/progress.h"
#include "base/store.h"
#include "engine/describe.h"
#include "engine/suites/commands.h"
#include "engine/suites/files/files.h"
#include "engine/suites/origin.h"
#include "reports/document.h"

#include <errno.h>
#include <sys/resource.h>

static bool is_drawing(const char *format) {
    return !strcmp(format, "dot") || !strcmp(format, "model");
}

// What goes into a file. With --format text, its name decides.
static const char *format_of(const Request *request) {
    if (strcmp(request->format, "text") != 0)
        return request->format;
    if (request->output &&
        (g_str_has_suffix(request->output, ".dot") || g_str_has_suffix(request->output, ".model")))
        return strrchr(request->output, '.') + 1;
    return suite_format_of(request->output ? request->output : "");
}

// A model may have been edited since it was written, so one is never replaced.
static bool draw(const Blueprint *blueprint, const char *format, const char *path, Diagnostics *diagnostics) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (!strcmp(format, "model"))
        g_string_append(text, blueprint->source->text);
    else if (blueprint->abstraction)
        model_draw(blueprint->abstraction->model, text);
    else
        mealy_draw(blueprint->machine, text);
    if (path && g_file_test(path, G_FILE_TEST_EXISTS))
        return diagnose_error(diagnostics, NOWHERE,
                              "'%s' is there already; remove it, or choose another name", path);
    if (!path)
        (void)fwrite(text->str, 1, text->len, stdout);
    return !path || store_write_bytes(path, text->str, text->len, diagnostics);
}

typedef struct Order {
    const Request *request;
    const json_t *document;
    const char *format;
    bool printing; // the file goes to standard output
} Order;

// Returns the facts of what was made, for the caller to free; NULL after an error.
static json_t *produce(Arena *arena, const Order *order, const Origin *origin, const char *path,
                       Diagnostics *diagnostics) {
    if (path && !document_spares(order->document, path, diagnostics))
        return NULL;
    g_autoptr(json_t) facts = json_object();
    const bool drawing = is_drawing(order->format);
    if (drawing && !origin->blueprint) {
        diagnose_error(diagnostics, NOWHERE, "only a model can be drawn, and '%s' is a suite",
                       origin->suite_path);
        return NULL;
    }
    if (drawing) {
        json_object_set_new(facts, "model", json_text(origin->blueprint->name));
        if ((path || order->printing) && !draw(origin->blueprint, order->format, path, diagnostics))
            return NULL;
    } else {
        const Suite *suite = origin_suite(arena, origin, order->request, diagnostics);
        SuiteWriter *writer = suite_writer(order->format);
        if (!suite || (path && !suite_store(suite, origin->document, path, writer, diagnostics)) ||
            (order->printing && !writer(suite, origin->document, stdout, diagnostics)))
            return NULL;
        json_object_update(facts, json_object_get(origin->document, "suite"));
        json_object_del(origin->document, "suite");
    }
    if (path)
        json_object_set_new(facts, "output", json_text(path));
    return g_steal_pointer(&facts);
}

// Other characters are escaped as in a URL, so that no two routes share a file and none leaves the folder.
static const char *route_path(Arena *arena, const Order *order, const char *route) {
    g_autofree char *safe = g_uri_escape_string(route, "()", true);
    return order->request->output
               ? arena_printf(arena, "%s/route-%s.%s", order->request->output, safe, order->format)
               : NULL;
}

static json_t *produce_route(const Order *order, const json_t *tables, const json_t *table,
                             Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Origin origin = {arena_json(arena, json_deep_copy(order->document)),
                           .blueprint = blueprint_of_route(arena, tables, table, diagnostics)};
    return origin.blueprint ? produce(arena, order, &origin,
                                      route_path(arena, order, field_text(table, "route")), diagnostics)
                            : NULL;
}

// Each route is tested on its own, as the controllers compose, so only one is in memory for each thread.
static json_t *produce_routes(Arena *arena, const Order *order, const json_t *tables,
                              Diagnostics *diagnostics) {
    const char *folder = order->request->output;
    if (folder && g_mkdir_with_parents(folder, 0777)) {
        diagnose_error(diagnostics, NOWHERE, "cannot make the folder '%s': %s", folder, g_strerror(errno));
        return NULL;
    }
    const json_t *list = arena_json(arena, json_values((json_t *)tables));
    const size_t count = json_array_size(list);
    json_t **made = ARENA_ARRAY(arena, json_t *, count);
    Diagnostics **said = ARENA_ARRAY(arena, Diagnostics *, count);
    g_autoptr(Progress) progress = progress_new("routes", count);
#pragma omp parallel for schedule(dynamic) num_threads((int)order->request->jobs)
    for (size_t i = 0; i < count; i++) {
        said[i] = diagnostics_new();
        g_autoptr(json_t) own = NULL;
        g_autoptr(json_t) heading = NULL;
#pragma omp critical(json_copy) // which marks what it visits
        {
            own = json_deep_copy(tables);
            heading = json_deep_copy(order->document);
        }
        const json_t *table = json_object_get(own, field_text(json_array_get(list, i), "route"));
        made[i] = produce_route(&(Order){order->request, heading, order->format, false}, own, table, said[i]);
        progress_advance(progress, 1);
    }
    g_autoptr(json_t) all = json_array();
    for (size_t i = 0; i < count; i++) {
        diagnostics_append(diagnostics, said[i]);
        diagnostics_free(said[i]);
        json_array_append_new(all, made[i]);
    }
    if (json_array_size(all) < count && json_array_size(all) && folder)
        diagnose_note(diagnostics, NOWHERE, "the other %zu of %zu routes were written", json_array_size(all),
                      count);
    return json_array_size(all) == count ? g_steal_pointer(&all) : NULL;
}

Outcome generate_suites(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Order order = {request, NULL, format_of(request),
                   !request->output && strcmp(request->format, "text") != 0};
    if (!is_drawing(order.format) && !suite_writer(order.format)) {
        diagnose_error(diagnostics, NOWHERE, "generate has no format '%s'; it has " GENERATE_FORMATS,
                       order.format);
        return (Outcome){0};
    }
    const Origin *origin = origin_open(arena, request, "generate", diagnostics);
    if (!origin)
        return (Outcome){0};
    order.document = origin->document;
    const bool all = !origin->blueprint && !origin->suite;
    if (all && order.printing && strcmp(order.format, "json") != 0) {
        diagnose_error(diagnostics, NOWHERE,
                       "name a folder for the routes' files with --output, or one route with --route");
        return (Outcome){0};
    }
    json_t *made = all ? produce_routes(arena, &order, origin->tables, diagnostics)
                       : json_pack("[o]", produce(arena, &order, origin, request->output, diagnostics));
    if (!made)
        return (Outcome){0};
    json_object_set_new(origin->document, "suites", made);
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
    json_object_set_new(document_environment(origin->document), "peak_megabytes",
                        json_integer(usage.ru_maxrss / 1024));
    return order.printing && !all ? OUTCOME_PRINTED : (Outcome){json_incref(origin->document), false};
}
