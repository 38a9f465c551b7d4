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

static const char *instant_text(const Page *page, const json_t *finding) {
    return arena_printf(page->arena, "%" JSON_INTEGER_FORMAT,
                        json_integer_value(json_object_get(finding, "instant")));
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
    const char *report = field_text(violation, "report");
    const char *words = *report ? report : binding_text(page, violation);
    page_print(page, INK_BAD, "  ✗");
    if (*field_text(violation, "dataset"))
        page_flow(page, INK_FAINT, arena_printf(page->arena, "[%s]", field_text(violation, "dataset")), 4);
    if (json_object_get(violation, "instant"))
        page_flow(page, INK_BOLD,
                  arena_printf(page->arena, "at instant %s%s", instant_text(page, violation),
                               *words && !*report ? "," : ":"),
                  4);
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

static void print_undecided(const Page *page, const json_t *document) {
    page_heading(page, "Undecided", "true or false, by what lies outside the history");
    for (size_t r = 0; r < field_size(document, "rules"); r++) {
        const json_t *rule = field_item(document, "rules", r);
        const size_t shown = field_size(rule, "undecided_details");
        if (shown)
            page_line(page, INK_PLAIN, "  %s", field_text(rule, "name"));
        for (size_t i = 0; i < shown; i++) {
            const json_t *finding = field_item(rule, "undecided_details", i);
            const char *binding = binding_text(page, finding);
            page_print(page, INK_FAIR, "    ?");
            if (*field_text(finding, "dataset"))
                page_flow(page, INK_FAINT, arena_printf(page->arena, "[%s]", field_text(finding, "dataset")),
                          6);
            if (json_object_get(finding, "instant"))
                page_flow(page, INK_PLAIN,
                          arena_printf(page->arena, "at instant %s%s", instant_text(page, finding),
                                       *binding ? "," : ""),
                          6);
            else if (!*binding)
                binding = "as a whole";
            page_paragraph(page, INK_PLAIN, binding, 6);
        }
        if (field_count(rule, "undecided") > shown)
            page_line(page, INK_FAINT, "    and %s more; --limit 0 shows them all",
                      page_count(page, field_count(rule, "undecided") - shown));
    }
}

static void add_verdict(const Page *page, Sheet *summary, const json_t *rule) {
    const uint64_t count = field_count(rule, "violations");
    const uint64_t undecided = field_count(rule, "undecided");
    sheet_cell(summary,
               count       ? INK_BAD
               : undecided ? INK_FAIR
                           : INK_GOOD,
               count       ? "FAIL"
               : undecided ? "?"
                           : "ok");
    sheet_cell(summary, INK_PLAIN, field_text(rule, "name"));
    if (count)
        sheet_cell(summary, INK_PLAIN, page_counted(page, count, "violation"));
    if (undecided)
        sheet_cell(summary, INK_PLAIN,
                   arena_printf(page->arena, "%s undecided", page_count(page, undecided)));
    sheet_end_row(summary);
}

void text_check(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    Sheet *summary = sheet_new(&page, 0);
    const size_t rules = field_size(document, "rules");
    size_t broken = 0;
    uint64_t total = 0;
    uint64_t undecided = 0;
    for (size_t i = 0; i < rules; i++) {
        const json_t *rule = field_item(document, "rules", i);
        const uint64_t count = field_count(rule, "violations");
        if (count)
            print_broken(&page, rule);
        broken += count > 0;
        total += count;
        undecided += field_count(rule, "undecided");
        add_verdict(&page, summary, rule);
    }
    if (undecided)
        print_undecided(&page, document);
    page_gap(&page);
    sheet_print(summary);
    text_not_run(&page, document);
    page_gap(&page);
    const size_t not_run = field_size(document, "not_run");
    const char *rest = not_run ? arena_printf(page.arena, "; %zu not run", not_run) : "";
    if (undecided)
        rest = arena_printf(page.arena, "; %s undecided%s", page_count(&page, undecided), rest);
    if (field_size(document, "partial"))
        page_line(&page, INK_FAINT, "Partial, and so not checked: %s.",
                  page_values(&page, json_object_get(document, "partial")));
    if (broken)
        page_line(&page, INK_BOLD, "%s, in %zu of %s%s.", page_counted(&page, total, "violation"), broken,
                  page_counted(&page, rules, "rule"), rest);
    else if (!rules && not_run)
        page_line(&page, INK_BOLD, "No rule was run.");
    else
        page_line(&page, INK_BOLD, "No violations in %s%s.", page_counted(&page, rules, "rule"), rest);
}
