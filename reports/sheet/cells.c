#include "reports/sheet/cells.h"

#include <csv.h>
#include <stdbool.h>
#include <string.h>

static bool needs_guard(const char *text) {
    const char first = text[strspn(text, " ")];
    return first && strchr("=+-@\t\r\n'", first);
}

void cell_append_csv(GString *out, const char *text) {
    g_autofree char *safe = g_strconcat(needs_guard(text) ? "'" : "", text, NULL);
    const size_t start = out->len;
    const size_t size = csv_write(NULL, 0, safe, strlen(safe));
    g_string_set_size(out, start + size);
    csv_write(out->str + start, size, safe, strlen(safe));
}

const char *cell_unguarded(const char *text) {
    return text + (*text == '\'' && needs_guard(text + 1));
}
