// Data, values and mutators as text.
#include "base/text.h"
#include "reports/text/page.h"
#include "reports/text/text.h"

enum { ELEMENTS_SHOWN = 6, WIDEST_KEY = 32, CELLS_SHOWN_WHOLE = 12, CELLS_SAMPLED = 5 };

static void print_types(const Page *page, const json_t *types) {
    Sheet *sheet = sheet_new(page, 0);
    for (size_t i = 0; i < json_array_size(types); i++) {
        const json_t *type = json_array_get(types, i);
        const size_t count = field_size(type, "elements");
        g_autoptr(GString) sample = g_string_new(NULL);
        for (size_t e = 0; e < MIN(count, ELEMENTS_SHOWN); e++)
            g_string_append_printf(sample, "%s%s", e ? ", " : "",
                                   text_or_empty(field_item(type, "elements", e)));
        sheet_cell(sheet, INK_BOLD, field_text(type, "name"));
        sheet_number(sheet, INK_PLAIN, page_counted(page, count, "element"));
        sheet_cell(sheet, INK_FAINT,
                   arena_printf(page->arena, "%s%s", sample->str, count > ELEMENTS_SHOWN ? ", …" : ""));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
}

// `most` cells of it, or all for 0.
static void print_column(const Page *page, const json_t *column, size_t most) {
    json_t *cells = json_object_get(column, "cells");
    page_gap(page);
    page_print(page, INK_BOLD, "%s", field_text(column, "name"));
    page_print(page, INK_PLAIN, " : %s", field_text(column, "type"));
    page_print(page, INK_FAINT, "  (%s", page_counted(page, json_object_size(cells), "filled cell"));
    if (field_is(column, "cell", "list"))
        page_print(page, INK_FAINT, "; ordered");
    if (field_size(column, "kind"))
        page_print(page, INK_FAINT, "; %s", page_values(page, json_object_get(column, "kind")));
    if (!field_is(column, "identifier", field_text(column, "name")))
        page_print(page, INK_FAINT, "; %s in rules", field_text(column, "identifier"));
    page_line(page, INK_FAINT, ")");
    const char *key = NULL;
    const json_t *values = NULL;
    size_t widest = 0;
    json_object_foreach(cells, key, values)
        widest = MAX(widest, MIN(text_width(key), WIDEST_KEY));
    size_t shown = 0;
    json_object_foreach(cells, key, values) {
        if (most && shown++ == most) {
            page_line(page, INK_FAINT, "  and %s more", page_count(page, json_object_size(cells) - most));
            break;
        }
        page_flow(page, INK_PLAIN, key, 2);
        page_paragraph(page, INK_PLAIN, page_values(page, values), widest ? (unsigned)widest + 4 : 2);
    }
}

void text_init(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    Sheet *sheet = sheet_new(&page, 0);
    for (size_t i = 0; i < field_size(document, "tables"); i++) {
        const json_t *table = field_item(document, "tables", i);
        sheet_cell(sheet, INK_BOLD, field_text(table, "name"));
        sheet_number(sheet, INK_PLAIN, page_counted(&page, field_count(table, "rows"), "row"));
        sheet_number(sheet, INK_PLAIN, page_counted(&page, field_count(table, "columns"), "column"));
        sheet_cell(sheet, INK_FAINT, field_true(table, "subject") ? "subject" : "reference");
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
    page_gap(&page);
    page_print(&page, INK_PLAIN, "Wrote %s. It runs %s", field_text(document, "project"),
               page_counted(&page, field_count(document, "rules_run"), "rule"));
    if (field_size(document, "not_run"))
        page_print(&page, INK_PLAIN, "; %zu wait for a word under 'define'", field_size(document, "not_run"));
    page_line(&page, INK_PLAIN, ".");
    page_line(&page, INK_BOLD,
              "Check the lines that say \"guessed\", then run wheeltap check and wheeltap rate.");
}

void text_show(const json_t *document, const View *view, GString *out) {
    if (json_object_get(document, "pack")) {
        g_string_append(out, field_text(document, "text"));
        return;
    }
    if (json_object_get(document, "mutators")) {
        text_mutators(document, view, out);
        return;
    }
    g_auto(Page) page = page_new(view, out);
    print_types(&page, json_object_get(document, "types"));
    bool sampled = false;
    for (size_t i = 0; i < field_size(document, "columns"); i++) {
        const json_t *column = field_item(document, "columns", i);
        const bool long_one =
            !view->each && json_object_size(json_object_get(column, "cells")) > CELLS_SHOWN_WHOLE;
        print_column(&page, column, long_one ? CELLS_SAMPLED : 0);
        sampled |= long_one;
    }
    if (sampled) {
        page_gap(&page);
        page_line(&page, INK_FAINT, "--format json gives every cell.");
    }
    if (!field_size(document, "columns"))
        page_line(&page, INK_PLAIN, "No columns.");
}

void text_eval(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_PLAIN, "%s", field_text(document, "value"));
}

// In the form of a written library, so that it can be saved, edited and given to --mutators.
void text_mutators(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_FAINT, "// %s in %s",
              page_counted(&page, field_size(document, "mutators"), "mutator"),
              field_text(document, "library"));
    Sheet *sheet = sheet_new(&page, 0);
    for (size_t i = 0; i < field_size(document, "mutators"); i++) {
        const json_t *mutator = field_item(document, "mutators", i);
        sheet_cell(sheet, INK_BOLD, arena_printf(page.arena, "%s:", field_text(mutator, "column")));
        sheet_cell(sheet, INK_PLAIN, field_text(mutator, "program"));
        if (*field_text(mutator, "kind"))
            sheet_cell(sheet, INK_FAINT,
                       arena_printf(page.arena, "// %s, fitness %.2f", field_text(mutator, "kind"),
                                    field_number(mutator, "fitness")));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
}
