// Sets the sizes of our suites beside other tools': bench-suite-sizes SIZES.tsv FOLDER-OF-MACHINES
// The table's columns begin model, extra_states, method, tests, total_inputs.
#include "base/text.h"
#include "datasets/formats/csv.h"
#include "engine/suites/methods/methods.h"

#include <string.h>

enum { MODEL, EXTRA_STATES, METHOD, TESTS, TOTAL, COLUMNS };

static bool measure(const Row *row, const char *folder, Diagnostics *diagnostics) {
    static const char *const METHODS[] = {"w", "wp", "h", "best"};
    const Field *fields = row->fields;
    int64_t extra = 0, peers = 0;
    Method method = METHOD_W;
    if (row->count < COLUMNS || !text_to_integer(fields[EXTRA_STATES].text, &extra) ||
        !text_to_integer(fields[TOTAL].text, &peers))
        return diagnose_error(diagnostics, fields->place, "this row lacks a number");
    while (strcmp(METHODS[method], fields[METHOD].text) != 0)
        if (method++ == METHOD_BEST)
            return diagnose_error(diagnostics, fields[METHOD].place, "there is no such method");
    g_autoptr(Arena) arena = arena_new();
    const FileName file = {arena_printf(arena, "%s/%s", folder, fields[MODEL].text), fields[MODEL].place};
    const gint64 start = g_get_monotonic_time();
    const Mealy *machine = mealy_read(arena, file, diagnostics);
    if (!machine)
        return false;
    machine = mealy_minimal(arena, machine);
    const Words words = words_complete(arena, machine, method, (unsigned)extra);
    const double seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    const size_t total = words.starts[words.count];
    printf("%-38s %5u %-6s %6zu %8.0f %8zu %8" G_GINT64_FORMAT " %5.2f %7.2f\n", fields[MODEL].text,
           (unsigned)extra, METHODS[method], words.count, words_estimate(machine, method, (unsigned)extra),
           total, peers, (double)total / (double)peers, seconds);
    return true;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        g_printerr("usage: %s SIZES.tsv FOLDER-OF-MACHINES\n", argv[0]);
        return 2;
    }
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Source *source = source_read(arena, (FileName){argv[1], NOWHERE}, diagnostics);
    const Grid *grid = source ? csv_read(arena, source, diagnostics) : NULL;
    printf("%-38s extra method  tests estimate   inputs    peers ratio seconds\n", "model");
    for (guint row = 1; grid && row < grid->rows->len; row++)
        measure(&g_array_index(grid->rows, Row, row), argv[2], diagnostics);
    if (!diagnostics_errors(diagnostics))
        return 0;
    diagnostics_flush(diagnostics, stderr);
    return 2;
}
