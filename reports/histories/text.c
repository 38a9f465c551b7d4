#include "reports/histories/histories.h"

#include "base/text.h"
#include "reports/text/page.h"

enum { WIDEST_NAME = 32, SPANS_SHOWN = 40 };

static const char *interval_text(const Page *page, json_int_t from, json_int_t to) {
    return arena_printf(page->arena,
                        from == to ? "[%" JSON_INTEGER_FORMAT "]"
                                   : "[%" JSON_INTEGER_FORMAT "..%" JSON_INTEGER_FORMAT "]",
                        from, to);
}

static json_int_t span_end(const json_t *track, size_t span, size_t end) {
    return json_integer_value(json_array_get(field_item(track, "spans", span), end));
}

// Without values, spans that touch are one.
static void print_spans(const Page *page, const json_t *track, bool values, unsigned indent) {
    const size_t count = field_size(track, "spans");
    for (size_t i = 0, shown = 0; i < count; i++) {
        const json_int_t from = span_end(track, i, 0);
        if (shown++ == SPANS_SHOWN) {
            page_flow(page, INK_FAINT, arena_printf(page->arena, "and %s more", page_count(page, count - i)),
                      indent);
            break;
        }
        while (!values && i + 1 < count && span_end(track, i + 1, 0) == span_end(track, i, 1) + 1)
            i++;
        const char *value = text_or_empty(json_array_get(field_item(track, "spans", i), 2));
        const char *interval = interval_text(page, from, span_end(track, i, 1));
        page_flow(page, INK_PLAIN,
                  values ? arena_printf(page->arena, "%s %s%s", value, interval, i + 1 < count ? "," : "")
                         : interval,
                  indent);
    }
    page_break(page);
}

// With values, only those of outputs.
static void print_tracks(const Page *page, const json_t *tracks, bool values) {
    size_t widest = 0;
    for (size_t i = 0; i < json_array_size(tracks); i++)
        if (!values || !field_true(json_array_get(tracks, i), "internal"))
            widest = MAX(widest, MIN(text_width(field_text(json_array_get(tracks, i), "name")), WIDEST_NAME));
    for (size_t i = 0; i < json_array_size(tracks); i++) {
        const json_t *track = json_array_get(tracks, i);
        if (values && field_true(track, "internal"))
            continue;
        page_flow(page, INK_BOLD, field_text(track, "name"), 2);
        print_spans(page, track, values, (unsigned)widest + 4);
    }
}

static const char *value_at(const json_t *tracks, const char *name, json_int_t instant) {
    for (size_t i = 0; i < json_array_size(tracks); i++) {
        const json_t *track = json_array_get(tracks, i);
        for (size_t span = 0; field_is(track, "name", name) && span < field_size(track, "spans"); span++)
            if (span_end(track, span, 1) >= instant)
                return text_or_empty(json_array_get(field_item(track, "spans", span), 2));
    }
    return "";
}

static void print_freedom(const Page *page, const json_t *document) {
    const json_t *example = field_item(document, "another", 0);
    const char *name = field_text(example, "name");
    const json_int_t instant = span_end(example, 0, 0);
    page_heading(page, "Not forced", "the instants at which completions differ");
    print_tracks(page, json_object_get(document, "unforced"), false);
    page_gap(page);
    page_paragraph(page, INK_PLAIN,
                   arena_printf(page->arena,
                                "At instant %" JSON_INTEGER_FORMAT ", for one, %s may be %s or %s.", instant,
                                name, value_at(json_object_get(document, "unforced"), name, instant),
                                value_at(json_object_get(document, "another"), name, instant)),
                   2);
}

static void print_conflict(const Page *page, const json_t *document) {
    const size_t count = field_size(document, "conflict");
    page_heading(page, "Conflict",
                 count == 1 ? "this cannot hold, whatever the open cells are"
                            : "these cannot all hold, though any fewer of them can");
    Sheet *sheet = sheet_new(page, 2);
    for (size_t i = 0; i < count; i++) {
        const json_t *demand = field_item(document, "conflict", i);
        const json_t *instant = json_object_get(demand, "instant");
        sheet_cell(sheet, INK_BAD, "✗");
        sheet_cell(sheet, INK_BOLD,
                   instant ? arena_printf(page->arena, "at instant %" JSON_INTEGER_FORMAT,
                                          json_integer_value(instant))
                           : "as a whole");
        sheet_cell(sheet, INK_PLAIN, field_text(demand, "rule"));
        sheet_cell(sheet, INK_FAINT, page_place(page, json_object_get(demand, "place")));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
    page_gap(page);
    page_line(page, INK_BOLD, "No completion.");
}

void text_complete(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    if (field_is(document, "completions", "none")) {
        print_conflict(&page, document);
        return;
    }
    const bool several = field_is(document, "completions", "several");
    const char *open = page_counted(&page, field_count(document, "open_cells"), "open cell");
    const json_t *first = field_item(document, "forced", 0);
    if (first && !field_true(first, "internal"))
        page_heading(&page, "Forced outputs", "each value with its instants");
    print_tracks(&page, json_object_get(document, "forced"), true);
    if (several)
        print_freedom(&page, document);
    page_gap(&page);
    if (several)
        page_line(&page, INK_BOLD, "More than one completion: %s of %s not forced, %s of them in outputs.",
                  page_count(&page, field_count(document, "unforced_cells")), open,
                  page_count(&page, field_count(document, "unforced_outputs")));
    else if (!field_count(document, "open_cells"))
        page_line(&page, INK_BOLD, "The history has no open cell, and breaks no rule.");
    else
        page_line(&page, INK_BOLD, "One completion: the rules force %s.", open);
    if (field_count(document, "undecided"))
        page_line(&page, INK_FAIR, "Undecided at the ends of the history: %s of the rules.",
                  page_counted(&page, field_count(document, "undecided"), "binding"));
    if (*field_text(document, "test"))
        page_line(&page, INK_PLAIN, "Wrote the test %s.", field_text(document, "test"));
    if (*field_text(document, "log"))
        page_line(&page, INK_PLAIN, "Wrote the log %s.", field_text(document, "log"));
}
