#include "reports/gates/xml.h"

#include "base/text.h"

const char *xml_escaped(const Page *page, const char *text) {
    g_autoptr(GString) printable = g_string_new(NULL);
    text_append_printable(printable, text, strlen(text));
    g_string_replace(printable, "\xEF\xBF\xBE", "?", 0); // the two characters that XML also forbids
    g_string_replace(printable, "\xEF\xBF\xBF", "?", 0);
    return arena_adopt(page->arena, g_markup_escape_text(printable->str, -1), g_free);
}
