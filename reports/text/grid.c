#include "reports/text/grid.h"

#include <math.h>

static const char *const KINDS[] = {"replace", "add", "remove", "swap", "exclude", "insert", "mixed"};

static Ink rating_ink(const char *rating) {
    if (g_ascii_isupper(*rating))
        return rating[1] ? INK_GOOD : INK_FAIR;
    return strlen(rating) > 1 ? INK_POOR : INK_BAD;
}

static const char *figure_text(const Page *page, const json_t *row) {
    const json_t *interval = json_object_get(row, "interval");
    if (!interval)
        return arena_printf(page->arena, "%-2s %5s", field_text(row, "rating"),
                            page_percent(page, field_number(row, "ratio")));
    return arena_printf(page->arena, "%-2s %.0f–%.0f", field_text(row, "rating"),
                        floor(100 * json_number_value(json_array_get(interval, 0))),
                        ceil(100 * json_number_value(json_array_get(interval, 1))));
}

void grid_cell(const Page *page, Sheet *sheet, const json_t *row) {
    sheet_cell(sheet, row ? rating_ink(field_text(row, "rating")) : INK_FAINT,
               row ? figure_text(page, row) : "n/a");
}

static const char *row_key(const Page *page, const char *column, const char *kind) {
    return arena_printf(page->arena, "%s %s", kind, column);
}

void text_grid(const Page *page, const json_t *columns, const json_t *rows) {
    const bool sampled = json_object_get(json_array_get(rows, 0), "stopped") != NULL;
    const size_t kinds = G_N_ELEMENTS(KINDS) - !sampled;
    GHashTable *index = arena_name_table(page->arena);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        g_hash_table_insert(index, (void *)row_key(page, field_text(row, "column"), field_text(row, "kind")),
                            row);
    }
    Sheet *sheet = sheet_new(page, 2);
    sheet_cell(sheet, INK_PLAIN, "");
    for (size_t k = 0; k < kinds; k++)
        sheet_cell(sheet, INK_FAINT, KINDS[k]);
    if (!sampled)
        sheet_number(sheet, INK_FAINT, "missed");
    for (size_t i = 0; i < json_array_size(columns); i++) {
        const json_t *column = json_array_get(columns, i);
        uint64_t missed = 0;
        bool estimated = false;
        sheet_end_row(sheet);
        sheet_cell(sheet, INK_PLAIN, field_text(column, "name"));
        for (size_t k = 0; k < kinds; k++) {
            const json_t *row =
                g_hash_table_lookup(index, row_key(page, field_text(column, "name"), KINDS[k]));
            grid_cell(page, sheet, row);
            missed += row_missed(row);
            estimated |= json_object_get(row, "estimated") != NULL;
        }
        if (!sampled)
            sheet_number(sheet, missed ? INK_PLAIN : INK_FAINT,
                         arena_printf(page->arena, "%s%s", estimated ? "≈" : "", page_count(page, missed)));
        if (!field_true(column, "read") && !sampled)
            sheet_cell(sheet, INK_BAD, "no rule reads it");
    }
    sheet_print(sheet);
}

void text_grid_key(const Page *page, const json_t *thresholds) {
    static const char *const RATINGS[] = {"m", "mm", "M", "MM"};
    g_autoptr(GString) key = g_string_new("Ratings, shown for replace:");
    for (size_t i = G_N_ELEMENTS(RATINGS); i-- > 0;)
        g_string_append_printf(key, " %s from %g%%,", RATINGS[i],
                               100 * json_number_value(json_array_get(thresholds, i)));
    g_string_append(key, " - below; n/a has no mutants.");
    page_paragraph(page, INK_FAINT, key->str, 2);
}
