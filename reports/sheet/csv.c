#include "reports/sheet/review.h"

#include <csv.h>

// A spreadsheet would run a cell that starts with one of these. An apostrophe before it keeps it text.
static void put_cell(GString *out, const char *text, bool last) {
    const char first = text[strspn(text, " ")];
    g_autofree char *safe = g_strconcat(first && strchr("=+-@\t\r\n'", first) ? "'" : "", text, NULL);
    const size_t start = out->len;
    const size_t size = csv_write(NULL, 0, safe, strlen(safe));
    g_string_set_size(out, start + size);
    csv_write(out->str + start, size, safe, strlen(safe));
    g_string_append(out, last ? "\r\n" : ",");
}

void sheet_csv(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const GArray *rows = review_rows(&page, document);
    g_string_append(out, "\xEF\xBB\xBF"); // or Excel takes it for a legacy code page
    for (guint row = 0; row <= rows->len; row++)
        for (ReviewColumn column = 0; column < REVIEW_COLUMNS; column++)
            put_cell(out, row ? g_array_index(rows, ReviewRow, row - 1).cells[column] : review_header(column),
                     column + 1 == REVIEW_COLUMNS);
}
