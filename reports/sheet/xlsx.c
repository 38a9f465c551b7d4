// Every cell but a count is written as a string, so none can be a formula.
#include "reports/sheet/review.h"

#include <glib/gstdio.h>
#include <unistd.h>
#include <xlsxwriter.h>

enum { LONGEST_CELL = 32000, GROUP_COLOUR = 0xE4EAF2, ENTRY_COLOUR = 0xFFF8DC, HEADER_COLOUR = 0x1F3550 };
static const double WIDTHS[REVIEW_COLUMNS] = {16, 12, 28, 44, 10, 22, 16, 36, 36, 40, 28, 12};

static lxw_format *format_new(lxw_workbook *book, bool bold, lxw_color_t background) {
    lxw_format *format = workbook_add_format(book);
    format_set_text_wrap(format);
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    format_set_num_format(format, "@");
    if (bold)
        format_set_bold(format);
    if (background)
        format_set_bg_color(format, background);
    return format;
}

static bool put_text(lxw_worksheet *sheet, lxw_row_t row, unsigned column, const char *text,
                     lxw_format *format) {
    const bool cut = g_utf8_strlen(text, -1) > LONGEST_CELL;
    g_autofree char *shorter =
        cut ? g_strdup_printf("%.*s…", (int)(g_utf8_offset_to_pointer(text, LONGEST_CELL) - text), text)
            : NULL;
    return !worksheet_write_string(sheet, row, (lxw_col_t)column, cut ? shorter : text, format);
}

static void arrange(lxw_workbook *book, lxw_worksheet *sheet, lxw_row_t rows) {
    lxw_format *header = format_new(book, true, HEADER_COLOUR);
    format_set_font_color(header, LXW_COLOR_WHITE);
    for (unsigned column = 0; column < REVIEW_COLUMNS; column++) {
        put_text(sheet, 0, column, review_header(column), header);
        worksheet_set_column_opt(sheet, (lxw_col_t)column, (lxw_col_t)column, WIDTHS[column], NULL,
                                 &(lxw_row_col_options){.hidden = column == REVIEW_RECORD});
    }
    worksheet_freeze_panes(sheet, 1, REVIEW_REASON);
    worksheet_autofilter(sheet, 0, 0, rows, REVIEW_COLUMNS - 1);
    worksheet_set_landscape(sheet);
    worksheet_fit_to_pages(sheet, 1, 0);
    char *verdicts[] = {"real-error", "harmless", "unsure", NULL};
    worksheet_data_validation_range(
        sheet, 1, REVIEW_VERDICT, MAX(rows, 1), REVIEW_VERDICT,
        &(lxw_data_validation){.validate = LXW_VALIDATION_TYPE_LIST, .value_list = verdicts});
}

static bool write_review(lxw_workbook *book, const GArray *rows) {
    lxw_worksheet *sheet = workbook_add_worksheet(book, "Review");
    lxw_format *formats[] = {format_new(book, false, 0), format_new(book, true, GROUP_COLOUR),
                             format_new(book, false, ENTRY_COLOUR)};
    bool written = true;
    arrange(book, sheet, rows->len);
    for (guint i = 0; i < rows->len; i++) {
        const ReviewRow *row = &g_array_index(rows, ReviewRow, i);
        for (unsigned column = 0; column < REVIEW_COLUMNS; column++) {
            lxw_format *format =
                formats[column == REVIEW_VERDICT || column == REVIEW_REASON ? 2 : row->group];
            if (column == REVIEW_COUNT && row->group)
                worksheet_write_number(sheet, i + 1, REVIEW_COUNT, g_ascii_strtod(row->cells[column], NULL),
                                       format);
            else
                written &= put_text(sheet, i + 1, column, row->cells[column],
                                    column == REVIEW_RECORD ? NULL : format);
        }
    }
    return written;
}

static void write_about(lxw_workbook *book, const Page *page, const json_t *document) {
    lxw_worksheet *sheet = workbook_add_worksheet(book, "Run");
    const char *const lines[][2] = {
        {"To review", "Fill in verdict and reason. A verdict on a group (g-…) is for all its survivors, "
                      "shown here or not."},
        {"To read back", "Save the workbook, and run: wheeltap review --import FILE"},
        {"Version", field_text(document, "version")},
        {"Seed", arena_printf(page->arena, "%" G_GUINT64_FORMAT, field_count(document, "seed"))},
        {"Input", "SHA-256"}};
    lxw_format *bold = format_new(book, true, 0);
    worksheet_set_column(sheet, 0, 0, 40, NULL);
    worksheet_set_column(sheet, 1, 1, 90, NULL);
    for (lxw_row_t row = 0; row < G_N_ELEMENTS(lines) + field_size(document, "inputs"); row++) {
        const json_t *input =
            row < G_N_ELEMENTS(lines) ? NULL : field_item(document, "inputs", row - G_N_ELEMENTS(lines));
        put_text(sheet, row, 0, row < G_N_ELEMENTS(lines) ? lines[row][0] : field_text(input, "path"),
                 input ? NULL : bold);
        put_text(sheet, row, 1, row < G_N_ELEMENTS(lines) ? lines[row][1] : field_text(input, "sha256"),
                 NULL);
    }
}

// This version of the library writes only to a file.
void sheet_xlsx(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    g_autofree char *path = NULL;
    const int descriptor = g_file_open_tmp("wheeltap-XXXXXX.xlsx", &path, NULL);
    if (descriptor < 0)
        return;
    close(descriptor);
    lxw_workbook *book = workbook_new(path);
    const bool written = write_review(book, review_rows(&page, document));
    write_about(book, &page, document);
    g_autofree char *bytes = NULL;
    size_t size = 0;
    if (!workbook_close(book) && written && g_file_get_contents(path, &bytes, &size, NULL))
        g_string_append_len(out, bytes, (gssize)size);
    (void)g_unlink(path);
}
