#include "reports/text/page.h"
#include "reports/text/text.h"

void text_shard(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_PLAIN, "Wrote shard %s of %s of %s to %s, with %s for wheeltap merge.",
              page_count(&page, field_count(document, "number")),
              page_count(&page, field_count(document, "count")), field_text(document, "of"),
              field_text(document, "output"),
              page_counted(&page, field_count(document, "results"), "result"));
}
