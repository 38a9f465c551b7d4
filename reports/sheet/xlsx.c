// Every cell but a count is written as a string, so none can be a formula.
#include "reports/sheet/review.h"

#include "base/loader.h"

#include <glib/gstdio.h>
#include <sonames.h>
#include <unistd.h>
#include <xlsxwriter.h>

// The library brings OpenSSL with it, which would slow every start.
// clang-format off
#define XLSX_FUNCTIONS(X) \
    X(format_set_align) X(format_set_bg_color) X(format_set_bold) X(format_set_font_color) \
    X(format_set_num_format) X(format_set_text_wrap) X(workbook_add_format) X(workbook_add_worksheet) \
    X(workbook_close) X(workbook_new) X(worksheet_autofilter) X(worksheet_data_validation_range) \
    X(worksheet_fit_to_pages) X(worksheet_freeze_panes) X(worksheet_set_column) \
    X(worksheet_set_column_opt) X(worksheet_set_landscape) X(worksheet_write_number) \
    X(worksheet_write_string)
// clang-format on

typedef struct XlsxApi {
#define XLSX_MEMBER(name) __typeof__(name) *(name);
    XLSX_FUNCTIONS(XLSX_MEMBER)
#undef XLSX_MEMBER
} XlsxApi;

enum { LONGEST_CELL = 32000, GROUP_COLOUR = 0xE4EAF2, ENTRY_COLOUR = 0xFFF8DC, HEADER_COLOUR = 0x1F3550 };
static const double WIDTHS[REVIEW_COLUMNS] = {16, 12, 28, 44, 10, 22, 16, 36, 36, 40, 28, 12};

static lxw_format *format_new(const XlsxApi *xlsx, lxw_workbook *book, bool bold, lxw_color_t background) {
    lxw_format *format = xlsx->workbook_add_format(book);
    xlsx->format_set_text_wrap(format);
    xlsx->format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    xlsx->format_set_num_format(format, "@");
    if (bold)
        xlsx->format_set_bold(format);
    if (background)
        xlsx->format_set_bg_color(format, background);
    return format;
}

static bool put_text(const XlsxApi *xlsx, lxw_worksheet *sheet, lxw_row_t row, unsigned column,
                     const char *text, lxw_format *format) {
    const bool cut = g_utf8_strlen(text, -1) > LONGEST_CELL;
    g_autofree char *shorter =
        cut ? g_strdup_printf("%.*s…", (int)(g_utf8_offset_to_pointer(text, LONGEST_CELL) - text), text)
            : NULL;
    return !xlsx->worksheet_write_string(sheet, row, (lxw_col_t)column, cut ? shorter : text, format);
}

static void arrange(const XlsxApi *xlsx, lxw_workbook *book, lxw_worksheet *sheet, lxw_row_t rows) {
    lxw_format *header = format_new(xlsx, book, true, HEADER_COLOUR);
    xlsx->format_set_font_color(header, LXW_COLOR_WHITE);
    for (unsigned column = 0; column < REVIEW_COLUMNS; column++) {
        put_text(xlsx, sheet, 0, column, review_header(column), header);
        xlsx->worksheet_set_column_opt(sheet, (lxw_col_t)column, (lxw_col_t)column, WIDTHS[column], NULL,
                                       &(lxw_row_col_options){.hidden = column == REVIEW_RECORD});
    }
    xlsx->worksheet_freeze_panes(sheet, 1, REVIEW_REASON);
    xlsx->worksheet_autofilter(sheet, 0, 0, rows, REVIEW_COLUMNS - 1);
    xlsx->worksheet_set_landscape(sheet);
    xlsx->worksheet_fit_to_pages(sheet, 1, 0);
    char *verdicts[] = {"real-error", "harmless", "unsure", NULL};
    xlsx->worksheet_data_validation_range(
        sheet, 1, REVIEW_VERDICT, MAX(rows, 1), REVIEW_VERDICT,
        &(lxw_data_validation){.validate = LXW_VALIDATION_TYPE_LIST, .value_list = verdicts});
}

static bool write_review(const XlsxApi *xlsx, lxw_workbook *book, const GArray *rows) {
    lxw_worksheet *sheet = xlsx->workbook_add_worksheet(book, "Review");
    lxw_format *formats[] = {format_new(xlsx, book, false, 0), format_new(xlsx, book, true, GROUP_COLOUR),
                             format_new(xlsx, book, false, ENTRY_COLOUR)};
    bool written = true;
    arrange(xlsx, book, sheet, rows->len);
    for (guint i = 0; i < rows->len; i++) {
        const ReviewRow *row = &g_array_index(rows, ReviewRow, i);
        for (unsigned column = 0; column < REVIEW_COLUMNS; column++) {
            lxw_format *format =
                formats[column == REVIEW_VERDICT || column == REVIEW_REASON ? 2 : row->group];
            if (column == REVIEW_COUNT && row->group)
                xlsx->worksheet_write_number(sheet, i + 1, REVIEW_COUNT,
                                             g_ascii_strtod(row->cells[column], NULL), format);
            else
                written &= put_text(xlsx, sheet, i + 1, column, row->cells[column],
                                    column == REVIEW_RECORD ? NULL : format);
        }
    }
    return written;
}

static void write_about(const XlsxApi *xlsx, lxw_workbook *book, const Page *page, const json_t *document) {
    lxw_worksheet *sheet = xlsx->workbook_add_worksheet(book, "Run");
    const char *const lines[][2] = {
        {"To review", "Fill in verdict and reason. A verdict on a group (g-…) is for all its survivors, "
                      "shown here or not."},
        {"To read back", "Save the workbook, and run: wheeltap review --import FILE"},
        {"Version", field_text(document, "version")},
        {"Seed", arena_printf(page->arena, "%" G_GUINT64_FORMAT, field_count(document, "seed"))},
        {"Input", "SHA-256"}};
    lxw_format *bold = format_new(xlsx, book, true, 0);
    xlsx->worksheet_set_column(sheet, 0, 0, 40, NULL);
    xlsx->worksheet_set_column(sheet, 1, 1, 90, NULL);
    for (lxw_row_t row = 0; row < G_N_ELEMENTS(lines) + field_size(document, "inputs"); row++) {
        const json_t *input =
            row < G_N_ELEMENTS(lines) ? NULL : field_item(document, "inputs", row - G_N_ELEMENTS(lines));
        put_text(xlsx, sheet, row, 0, row < G_N_ELEMENTS(lines) ? lines[row][0] : field_text(input, "path"),
                 input ? NULL : bold);
        put_text(xlsx, sheet, row, 1, row < G_N_ELEMENTS(lines) ? lines[row][1] : field_text(input, "sha256"),
                 NULL);
    }
}

// This version of the library writes only to a file.
void sheet_xlsx(const json_t *document, const View *view, GString *out) {
#define XLSX_NAME(name) #name,
    static const char *const NAMES[] = {XLSX_FUNCTIONS(XLSX_NAME) NULL};
#undef XLSX_NAME
    XlsxApi api;
    const XlsxApi *xlsx = &api;
    g_autofree char *reason = NULL;
    if (!loader_load(SONAME_XLSXWRITER, NAMES, &api, &reason))
        return;
    g_auto(Page) page = page_new(view, out);
    g_autofree char *path = NULL;
    const int descriptor = g_file_open_tmp("wheeltap-XXXXXX.xlsx", &path, NULL);
    if (descriptor < 0)
        return;
    close(descriptor);
    lxw_workbook *book = xlsx->workbook_new(path);
    const bool written = write_review(xlsx, book, review_rows(&page, document));
    write_about(xlsx, book, &page, document);
    g_autofree char *bytes = NULL;
    size_t size = 0;
    if (!xlsx->workbook_close(book) && written && g_file_get_contents(path, &bytes, &size, NULL))
        g_string_append_len(out, bytes, (gssize)size);
    (void)g_unlink(path);
}
