#include "reports/scores/scores.h"
#include "reports/text/page.h"

static const char *strategy_text(const json_t *row) {
    static const char *const NAMES[][2] = {
        {"1", "1 fixed"}, {"2", "2 members"}, {"3", "3 boundary"}, {"4", "4 refined"}};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++)
        if (field_is(row, "strategy", NAMES[i][0]))
            return NAMES[i][1];
    return "random";
}

static void add_row(const Page *page, Sheet *sheet, const json_t *row) {
    sheet_cell(sheet, INK_PLAIN, strategy_text(row));
    sheet_number(sheet, INK_PLAIN, page_count(page, field_count(row, "tests")));
    sheet_number(sheet, INK_PLAIN, page_count(page, field_size(field_item(row, "scores", 0), "detected")));
    for (size_t i = 0; i < field_size(row, "scores"); i++) {
        const json_t *score = field_item(row, "scores", i);
        sheet_number(sheet, INK_PLAIN,
                     arena_printf(page->arena, "%.1f/%" G_GUINT64_FORMAT " (%s)", field_number(score, "mean"),
                                  field_count(score, "counted"),
                                  field_count(score, "counted")
                                      ? page_percent(page, field_number(score, "score"))
                                      : "n/a"));
        sheet_number(sheet, INK_PLAIN,
                     field_size(score, "detected") > 1
                         ? arena_printf(page->arena, "%.1f", field_number(score, "deviation"))
                         : "-");
    }
    sheet_end_row(sheet);
}

static void print_method(const Page *page, const json_t *document, const char *method, const char *title) {
    Sheet *sheet = sheet_new(page, 2);
    page_heading(page, title, field_text(document, "model"));
    sheet_cell(sheet, INK_BOLD, "Strategy");
    sheet_number(sheet, INK_BOLD, "Tests");
    sheet_number(sheet, INK_BOLD, "Seeds");
    for (size_t i = 0; i < field_size(document, "controllers"); i++) {
        g_autofree char *name =
            g_path_get_basename(field_text(field_item(document, "controllers", i), "file"));
        sheet_number(sheet, INK_BOLD, arena_string(page->arena, name));
        sheet_number(sheet, INK_BOLD, "σ");
    }
    sheet_end_row(sheet);
    for (size_t i = 0; i < field_size(document, "rows"); i++)
        if (field_is(field_item(document, "rows", i), "method", method))
            add_row(page, sheet, field_item(document, "rows", i));
    sheet_print(sheet);
}

void text_study(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    print_method(&page, document, "w", "W-method");
    print_method(&page, document, "wp", "Wp-method");
    page_gap(&page);
    page_paragraph(&page, INK_FAINT,
                   arena_printf(page.arena,
                                "A score is the mean number of mutants of the %s that were detected, out "
                                "of those not proved equivalent. σ is the deviation of that number.",
                                field_text(document, "mutate")),
                   0);
    for (size_t i = 0; i < field_size(document, "controllers"); i++) {
        const json_t *controller = field_item(document, "controllers", i);
        page_paragraph(
            &page, INK_PLAIN,
            arena_printf(
                page.arena, "%s: %s counted, of which %s may be equivalent; %s proved equivalent, %s unbuilt",
                field_text(controller, "file"), page_count(&page, field_count(controller, "counted")),
                page_count(&page, field_count(controller, "undecided")),
                page_count(&page, field_count(controller, "equivalent")),
                page_count(&page, field_count(controller, "unbuilt"))),
            0);
    }
}
