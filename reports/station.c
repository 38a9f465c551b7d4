#include "reports/station.h"

#include "reports/text/page.h"

static const char *counted(const Page *page, const json_t *document, const char *key, const char *noun) {
    return page_counted(page, field_count(document, key), noun);
}

void text_station(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_BOLD, "Wrote a station to %s", field_text(document, "folder"));
    page_line(&page, INK_PLAIN, "  %s, %s, %s and %s, in %s", counted(&page, document, "routes", "route"),
              counted(&page, document, "sections", "section"), counted(&page, document, "points", "point"),
              counted(&page, document, "signals", "signal"),
              counted(&page, document, "reference_columns", "layout column"));
    page_line(&page, INK_PLAIN, "  %s with %s and %s", counted(&page, document, "tables", "control table"),
              counted(&page, document, "subject_columns", "column"),
              counted(&page, document, "rules", "rule"));
    g_autofree char *folder = g_shell_quote(field_text(document, "folder"));
    page_line(&page, INK_FAINT, "Next: wheeltap rate %s", folder);
}
