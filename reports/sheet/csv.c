#include "reports/sheet/review.h"

#include "reports/sheet/cells.h"

static void put_cell(GString *out, const char *text, bool last) {
    cell_append_csv(out, text);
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
