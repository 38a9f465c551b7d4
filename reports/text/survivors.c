#include "reports/text/survivors.h"

#include "reports/text/edits.h"
#include "reports/text/grid.h"

static void print_verdict(const Page *page, const json_t *item, unsigned indent) {
    if (!*field_text(item, "verdict"))
        return;
    page_flow(page, field_is(item, "verdict", "real-error") ? INK_BAD : INK_FAIR, field_text(item, "verdict"),
              indent);
    page_paragraph(page, INK_PLAIN, field_text(item, "reason"), indent + 2);
}

void text_group_heading(const Page *page, const json_t *group) {
    const uint64_t count = field_count(group, "count");
    g_autoptr(GString) facts = g_string_new(field_text(group, "id"));
    page_gap(page);
    page_paragraph(page, INK_BOLD, field_text(group, "sentence"), 0);
    if (*field_text(group, "dataset"))
        g_string_append_printf(facts, " in %s", field_text(group, "dataset"));
    g_string_append_printf(
        facts, ": %s%s",
        page_counted(page, count, field_true(group, "compound") ? "compound fault" : "single fault"),
        field_true(group, "compound") ? " found" : "");
    if (field_count(group, "unreviewed") != count)
        g_string_append_printf(facts, ", %s unreviewed", page_count(page, field_count(group, "unreviewed")));
    page_paragraph(page, INK_FAINT, facts->str, 0);
    print_verdict(page, group, 2);
}

static void print_fact(const Page *page, const char *label, const char *text) {
    page_flow(page, INK_FAINT, label, 4);
    page_paragraph(page, INK_PLAIN, text, 12);
}

static void print_rest(const Page *page, const json_t *row, bool named) {
    g_autoptr(GString) text = g_string_new(named ? field_text(row, "key") : "");
    const char *name = NULL;
    const json_t *values = NULL;
    json_object_foreach(json_object_get(row, "cells"), name, values)
        g_string_append_printf(text, "%s%s: %s", text->len ? " | " : "", name, page_values(page, values));
    if (json_object_size(json_object_get(row, "cells")))
        print_fact(page, "beside", text->str);
}

void text_survivor(const Page *page, const json_t *survivor) {
    text_edits(page, json_object_get(survivor, "edits"), 2);
    for (size_t i = 0; i < field_size(survivor, "rows"); i++)
        print_rest(page, field_item(survivor, "rows", i), field_size(survivor, "rows") > 1);
    print_fact(page, "passed",
               field_size(survivor, "passed") ? page_values(page, json_object_get(survivor, "passed"))
                                              : "no rule reads this");
    if (*field_text(survivor, "mutator"))
        print_fact(page, "mutator", field_text(survivor, "mutator"));
    print_fact(page, "id", field_text(survivor, "id"));
    print_verdict(page, survivor, 4);
}

static void print_harmless(const Page *page, const json_t *rows) {
    Sheet *sheet = NULL;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const json_t *figures[] = {row, json_object_get(row, "without_harmless")};
        if (!figures[1])
            continue;
        if (!sheet) {
            static const char *const HEADERS[] = {"", "", "harmless", "with them", "without"};
            page_heading(page, "Harmless survivors", "the exact ratings that they change");
            sheet = sheet_new(page, 2);
            for (size_t h = 0; h < G_N_ELEMENTS(HEADERS); h++)
                sheet_cell(sheet, INK_FAINT, HEADERS[h]);
        }
        sheet_end_row(sheet);
        sheet_cell(sheet, INK_PLAIN, field_text(row, "column"));
        sheet_cell(sheet, INK_PLAIN, field_text(row, "kind"));
        sheet_number(sheet, INK_PLAIN, page_count(page, field_count(row, "harmless")));
        for (size_t f = 0; f < G_N_ELEMENTS(figures); f++)
            grid_cell(page, sheet, field_is(figures[f], "rating", "n/a") ? NULL : figures[f]);
    }
    if (sheet)
        sheet_print(sheet);
}

static void print_ruling(const Page *page, const json_t *entry, const char *state, Ink ink) {
    page_flow(page, ink, state, 2);
    page_flow(page, INK_FAINT, field_text(entry, "id"), 14);
    page_paragraph(page, INK_PLAIN, field_text(entry, *field_text(entry, "reason") ? "reason" : "about"), 14);
    if (field_size(entry, "detected_by"))
        page_paragraph(
            page, INK_FAINT,
            arena_printf(page->arena, "by %s", page_values(page, json_object_get(entry, "detected_by"))), 14);
}

void text_verdicts(const Page *page, const json_t *document) {
    print_harmless(page, json_object_get(document, "exact"));
    for (int stale = 0, shown = 0; stale < 2; stale++, shown = 0) {
        for (size_t i = 0; i < field_size(document, "verdicts"); i++) {
            const json_t *entry = field_item(document, "verdicts", i);
            const bool open = field_is(entry, "status", "open");
            if (field_is(entry, "status", "stale") != stale ||
                (!stale && !field_is(entry, "verdict", "real-error")))
                continue;
            if (!shown++)
                page_heading(page, stale ? "Stale verdicts" : "Real errors",
                             stale ? "given on what has since changed, so they are kept but do not count"
                                   : "whether the rules detect them now");
            print_ruling(page, entry, stale ? field_text(entry, "verdict") : field_text(entry, "status"),
                         stale  ? INK_POOR
                         : open ? INK_BAD
                                : INK_GOOD);
        }
    }
}
