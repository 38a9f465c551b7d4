#include "reports/text/unbound.h"

void text_not_run(const Page *page, const json_t *document) {
    const size_t count = field_size(document, "not_run");
    if (!count)
        return;
    page_heading(page, "Not run", "bind the words that they lack with define");
    Sheet *sheet = sheet_new(page, 2);
    for (size_t i = 0; i < count; i++) {
        const json_t *rule = field_item(document, "not_run", i);
        sheet_cell(sheet, INK_PLAIN, field_text(rule, "name"));
        if (*field_text(rule, "dataset"))
            sheet_cell(sheet, INK_FAINT, arena_printf(page->arena, "[%s]", field_text(rule, "dataset")));
        sheet_cell(sheet, INK_FAINT, page_values(page, json_object_get(rule, "unbound")));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
}
