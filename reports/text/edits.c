#include "reports/text/edits.h"

static bool holds(const json_t *values, const json_t *value) {
    for (size_t i = 0; i < json_array_size(values); i++)
        if (json_equal(json_array_get(values, i), value))
            return true;
    return false;
}

// Brackets mark what differs, so that nothing rests on colour. Where no value comes or goes, it is the order.
static void print_cell(const Page *page, const char *label, const json_t *values, const json_t *other,
                       Ink ink, unsigned indent) {
    const size_t count = json_array_size(values);
    bool reordered = count == json_array_size(other);
    for (size_t i = 0; i < count; i++)
        reordered &= holds(other, json_array_get(values, i)) && holds(values, json_array_get(other, i));
    page_flow(page, INK_FAINT, label, indent);
    for (size_t i = 0; i < count; i++) {
        const json_t *value = json_array_get(values, i);
        const bool marked = reordered ? !json_equal(value, json_array_get(other, i)) : !holds(other, value);
        page_flow(page, marked ? ink : INK_PLAIN,
                  arena_printf(page->arena, marked ? "[%s]%s" : "%s%s", text_or_empty(value),
                               i + 1 < count ? "," : ""),
                  indent + 8);
    }
    if (!count)
        page_flow(page, INK_FAINT, "(empty)", indent + 8);
    page_break(page);
}

void text_edits(const Page *page, const json_t *edits, unsigned indent) {
    for (size_t i = 0; i < json_array_size(edits); i++) {
        const json_t *edit = json_array_get(edits, i);
        const json_t *before = json_object_get(edit, "before");
        const json_t *after = json_object_get(edit, "after");
        page_flow(page, INK_BOLD, field_text(edit, "column"), indent);
        if (*field_text(edit, "key"))
            page_flow(page, INK_PLAIN, arena_printf(page->arena, "of %s", field_text(edit, "key")),
                      indent + 2);
        if (json_is_object(json_object_get(edit, "place")))
            page_flow(page, INK_FAINT,
                      arena_printf(page->arena, "(%s)", page_place(page, json_object_get(edit, "place"))),
                      indent + 2);
        page_break(page);
        print_cell(page, "before", before, after, INK_GOOD, indent + 2);
        print_cell(page, "after", after, before, INK_BAD, indent + 2);
    }
}
