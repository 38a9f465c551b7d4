#include "reports/advice/advice.h"
#include "reports/text/page.h"

#include <math.h>

enum { STEPS = 6, BAR = 40, COLUMNS_SHOWN = 20 };

// Solid up to the low end of the band, and shaded to its high end.
static const char *bar_of(const Page *page, const json_t *point) {
    g_autoptr(GString) bar = g_string_new(NULL);
    const int cells = MIN(BAR, (int)page->view->width / 3);
    for (int i = 0; i < cells; i++) {
        const double middle = (i + 0.5) / cells;
        g_string_append(bar, middle <= field_number(point, "low")    ? "█"
                             : middle <= field_number(point, "high") ? "░"
                                                                     : "·");
    }
    return arena_string(page->arena, bar->str);
}

// A forecast is never certain, so it stops short of 100%.
static const char *share_of(const Page *page, const json_t *point, const char *key, bool forecast) {
    return page_percent(page, MIN(field_number(point, key), forecast ? 0.999 : 1));
}

static void add_points(const Page *page, Sheet *sheet, const json_t *points, bool forecast) {
    const size_t last = MAX(json_array_size(points), 1) - 1, steps = MIN(last, STEPS);
    for (size_t step = 1; step <= steps; step++) {
        const json_t *point = json_array_get(points, last * step / steps);
        const bool now = !forecast && step == steps;
        sheet_number(sheet, now ? INK_BOLD : INK_PLAIN, page_count(page, field_count(point, "rules")));
        sheet_number(sheet, now ? INK_BOLD : INK_PLAIN, share_of(page, point, "ratio", forecast));
        sheet_cell(sheet, INK_FAINT,
                   now ? ""
                       : arena_printf(page->arena, "%s to %s", share_of(page, point, "low", forecast),
                                      share_of(page, point, "high", forecast)));
        sheet_cell(sheet, forecast ? INK_FAIR : INK_GOOD, bar_of(page, point));
        sheet_cell(sheet, now ? INK_BOLD : INK_FAINT, now ? "now" : forecast ? "forecast" : "");
        sheet_end_row(sheet);
    }
}

static void add_titles(Sheet *sheet, const char *first, const char *second, const char *third) {
    sheet_number(sheet, INK_FAINT, first);
    sheet_number(sheet, INK_FAINT, second);
    sheet_cell(sheet, INK_FAINT, third);
    sheet_end_row(sheet);
}

static const char *outlook_of(const Page *page, const json_t *pool) {
    const json_t *needed = json_object_get(pool, "needed");
    const json_t *end = field_item(pool, "forecast", field_size(pool, "forecast") - 1);
    const char *reach = page_count(page, field_count(end, "rules"));
    if (field_is(pool, "outlook", "estimated"))
        return arena_printf(
            page->arena, "about %s in all, or %s more (band: %s to %s%s)",
            page_counted(page, field_count(needed, "rules"), "rule"),
            page_count(page, field_count(needed, "rules") - field_count(pool, "rules")),
            page_count(page, field_count(needed, "low")), field_count(needed, "high") ? "" : "over ",
            field_count(needed, "high") ? page_count(page, field_count(needed, "high")) : reach);
    if (field_is(pool, "outlook", "too_far"))
        return arena_printf(
            page->arena, "too far to estimate; the forecast is still short at %s rules%s", reach,
            field_count(needed, "low") ? arena_printf(page->arena, " (band: %s or more)",
                                                      page_count(page, field_count(needed, "low")))
                                       : "");
    if (field_is(pool, "outlook", "out_of_reach"))
        return end ? arena_printf(page->arena,
                                  "likely out of reach for rules like these, which level off near %.0f%%",
                                  floor(100 * field_number(pool, "ceiling")))
                   : "out of reach for rules like these, which only repeat one another";
    if (field_is(pool, "outlook", "too_few"))
        return arena_printf(
            page->arena, "too few rules to forecast from; it takes %s that detect something, not %s",
            page_count(page, field_count(pool, "fewest")), page_count(page, field_count(pool, "detecting")));
    return field_is(pool, "outlook", "reached") ? "reached" : "this data has no single fault";
}

static int forecasts_first(const void *a, const void *b) {
    const json_t *x = *(const json_t *const *)a, *y = *(const json_t *const *)b;
    const int order = field_is(x, "outlook", "too_few") - field_is(y, "outlook", "too_few");
    const double gap = field_number(y, "faults") - field_number(y, "detected") - field_number(x, "faults") +
                       field_number(x, "detected");
    return order ? order : (gap > 0) - (gap < 0);
}

static void print_columns(const Page *page, const json_t *columns) {
    GPtrArray *open = arena_list(page->arena);
    size_t reached = 0, unread = 0;
    for (size_t i = 0; i < json_array_size(columns); i++) {
        json_t *column = json_array_get(columns, i);
        if (field_is(column, "outlook", "reached"))
            reached++;
        else if (field_is(column, "outlook", "unread"))
            unread++;
        else if (!field_is(column, "outlook", "no_faults"))
            g_ptr_array_add(open, column);
    }
    page_heading(page, "Columns",
                 arena_printf(page->arena, "%zu at the target, %u below it, %zu read by no rule", reached,
                              open->len, unread));
    if (!open->len)
        return;
    g_ptr_array_sort(open, forecasts_first);
    Sheet *sheet = sheet_new(page, 2);
    sheet_cell(sheet, INK_FAINT, "column");
    add_titles(sheet, "rules", "detected", "the target");
    for (guint i = 0; i < MIN(open->len, COLUMNS_SHOWN); i++) {
        const json_t *column = open->pdata[i];
        const bool few = field_is(column, "outlook", "too_few");
        sheet_cell(sheet, INK_PLAIN, field_text(column, "column"));
        sheet_number(sheet, INK_PLAIN, page_count(page, field_count(column, "rules")));
        sheet_number(sheet, INK_PLAIN,
                     arena_printf(page->arena, "%s%s", field_true(column, "drawn") ? "~" : "",
                                  page_percent(page, field_number(column, "ratio"))));
        sheet_cell(sheet, few ? INK_FAINT : INK_PLAIN,
                   few ? "too few rules to forecast from" : outlook_of(page, column));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
    if (open->len > COLUMNS_SHOWN)
        page_line(page, INK_FAINT, "  and %u more; --format json has them all", open->len - COLUMNS_SHOWN);
}

static void print_assumptions(const Page *page, const json_t *effort) {
    double unread = 0;
    bool forecast = field_size(json_object_get(effort, "overall"), "forecast");
    for (size_t i = 0; i < field_size(effort, "columns"); i++) {
        const json_t *column = field_item(effort, "columns", i);
        unread += field_count(column, "rules") ? 0 : field_number(column, "faults");
        forecast |= field_size(column, "forecast") > 0;
    }
    if (unread > 0 || forecast)
        page_gap(page);
    if (unread > 0)
        page_paragraph(
            page, INK_PLAIN,
            arena_printf(
                page->arena, "Columns that no rule reads hold %s of the single faults.",
                page_percent(page, unread / field_number(json_object_get(effort, "overall"), "faults"))),
            0);
    if (forecast)
        page_paragraph(
            page, INK_FAINT,
            "A forecast assumes that new rules are like the present ones, taken at random. Rules aimed at "
            "survivors do better; if the easy ones were written first, the rest do worse. It is for "
            "planning, "
            "and is no evidence of coverage.",
            0);
}

void text_plan(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const json_t *effort = json_object_get(document, "effort"), *overall = json_object_get(effort, "overall");
    page_line(&page, INK_PLAIN, "%s against %s: %s detected",
              page_counted(&page, field_count(overall, "rules"), "rule"),
              page_counted(&page, field_count(overall, "faults"), "single fault"),
              page_percent(&page, field_number(overall, "ratio")));
    if (field_true(overall, "drawn"))
        page_line(&page, INK_POOR,
                  "Some rows are samples, so the overall figures and those with ~ are estimates.");
    if (field_size(overall, "curve")) {
        Sheet *sheet = sheet_new(&page, 2);
        page_heading(&page, "Coverage", "by the number of rules, taken at random");
        add_titles(sheet, "rules", "detected", "95% band");
        add_points(&page, sheet, json_object_get(overall, "curve"), false);
        add_points(&page, sheet, json_object_get(overall, "forecast"), true);
        sheet_print(sheet);
    }
    page_gap(&page);
    page_print(&page, INK_BOLD, "Target %.12g%%:", 100 * field_number(effort, "target"));
    page_paragraph(&page, field_is(overall, "outlook", "reached") ? INK_GOOD : INK_PLAIN,
                   arena_printf(page.arena, "%s.", outlook_of(&page, overall)), 2);
    print_columns(&page, json_object_get(effort, "columns"));
    print_assumptions(&page, effort);
}
