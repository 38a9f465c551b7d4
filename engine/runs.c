#include "engine/runs.h"

#include "base/store.h"
#include "reports/document.h"

static const StoreFormat FORMAT = {"run", 1};

bool run_may_store(const char *path, Diagnostics *diagnostics) {
    return store_may_write(path, FORMAT, diagnostics);
}

bool run_store(const char *path, json_t *document, Diagnostics *diagnostics) {
    return store_write(path, FORMAT, document, diagnostics);
}

InputState input_state(const json_t *input) {
    const char *path = field_text(input, "path");
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    g_autoptr(GBytes) bytes = g_file_test(path, G_FILE_TEST_IS_REGULAR)
                                  ? source_read_bytes((FileName){path, NOWHERE}, ignored)
                                  : NULL;
    g_autofree char *digest = bytes ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
    return !digest ? INPUT_ABSENT : field_is(input, "sha256", digest) ? INPUT_SAME : INPUT_CHANGED;
}

// A run may be read far from its inputs, so one that is not here earns no remark.
json_t *run_load(const char *path, Diagnostics *diagnostics) {
    json_t *document = store_read((FileName){path, NOWHERE}, FORMAT, NULL, diagnostics);
    for (size_t i = 0; i < field_size(document, "inputs"); i++)
        if (input_state(field_item(document, "inputs", i)) == INPUT_CHANGED)
            diagnose_warning(diagnostics, NOWHERE, "'%s' has changed since this run",
                             field_text(field_item(document, "inputs", i), "path"));
    return document;
}

Outcome report_run(Arena *arena G_GNUC_UNUSED, const Request *request, Diagnostics *diagnostics) {
    return (Outcome){run_load(request->operand, diagnostics), false};
}
