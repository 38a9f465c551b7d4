#include "reports/text/page.h"
#include "reports/text/text.h"
#include "reports/text/unbound.h"

static const char *binding_text(const Page *page, const json_t *violation) {
    g_autoptr(GString) text = g_string_new(NULL);
    const char *name = NULL;
    const json_t *value = NULL;
    json_object_foreach(json_object_get(violation, "binding"), name, value)
        g_string_append_printf(text, "%s%s = %s", text->len ? ", " : "for ", name, text_or_empty(value));
    return arena_string(page->arena, text->str);
}

static void print_row(const Page *page, const json_t *row) {
    page_flow(page, INK_FAINT, page_place(page, json_object_get(row, "place")), 6);
    page_flow(page, INK_BOLD, field_text(row, "key"), 8);
    const char *name = NULL;
    const json_t *values = NULL;
    json_object_foreach(json_object_get(row, "cells"), name, values) {
        g_auto(GStrv) words = g_strsplit(page_values(page, values), " ", -1);
        page_flow(page, INK_FAINT, arena_printf(page->arena, "| %s:", name), 8);
        for (char **word = words; *word; word++)
            page_flow(page, INK_PLAIN, *word, 10);
    }
    page_break(page);
}

static void print_violation(const Page *page, const json_t *violation) {
    const char *words =
        *field_text(violation, "report") ? field_text(violation, "report") : binding_text(page, violation);
    page_print(page, INK_BAD, "  ✗");
    if (*field_text(violation, "dataset"))
        page_flow(page, INK_FAINT, arena_printf(page->arena, "[%s]", field_text(violation, "dataset")), 4);
    if (*words)
        page_paragraph(page, INK_PLAIN, words, 4);
    page_paragraph(page, *words ? INK_FAINT : INK_PLAIN, field_text(violation, "reason"), *words ? 6 : 4);
    for (size_t i = 0; i < field_size(violation, "rows"); i++)
        print_row(page, field_item(violation, "rows", i));
}

static void print_broken(const Page *page, const json_t *rule) {
    const uint64_t count = field_count(rule, "violations");
    page_gap(page);
    page_print(page, INK_BOLD, "%s", field_text(rule, "name"));
    page_line(page, INK_FAINT, "  %s", page_place(page, json_object_get(rule, "place")));
    if (*field_text(rule, "holds"))
        page_paragraph(page, INK_PLAIN,
                       *field_text(rule, "for")
                           ? arena_printf(page->arena, "For %s, it must hold that %s.",
                                          field_text(rule, "for"), field_text(rule, "holds"))
                           : arena_printf(page->arena, "It must hold that %s.", field_text(rule, "holds")),
                       2);
    for (size_t i = 0; i < field_size(rule, "details"); i++)
        print_violation(page, field_item(rule, "details", i));
    if (count > field_size(rule, "details"))
        page_line(page, INK_FAINT, "  and %s more; --limit 0 shows them all",
                  page_count(page, count - field_size(rule, "details")));
}

void text_check(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    Sheet *summary = sheet_new(&page, 0);
    const size_t rules = field_size(document, "rules");
    size_t broken = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < rules; i++) {
        const json_t *rule = field_item(document, "rules", i);
        const uint64_t count = field_count(rule, "violations");
        if (count)
            print_broken(&page, rule);
        broken += count > 0;
        total += count;
        sheet_cell(summary, count ? INK_BAD : INK_GOOD, count ? "FAIL" : "ok");
        sheet_cell(summary, INK_PLAIN, field_text(rule, "name"));
        if (count)
            sheet_cell(summary, INK_PLAIN, page_counted(&page, count, "violation"));
        sheet_end_row(summary);
    }
    page_gap(&page);
    sheet_print(summary);
    text_not_run(&page, document);
    page_gap(&page);
    const size_t not_run = field_size(document, "not_run");
    const char *rest = not_run ? arena_printf(page.arena, "; %zu not run", not_run) : "";
    if (broken)
        page_line(&page, INK_BOLD, "%s, in %zu of %s%s.", page_counted(&page, total, "violation"), broken,
                  page_counted(&page, rules, "rule"), rest);
    else if (!rules && not_run)
        page_line(&page, INK_BOLD, "No rule was run.");
    else
        page_line(&page, INK_BOLD, "No violations in %s%s.", page_counted(&page, rules, "rule"), rest);
}
