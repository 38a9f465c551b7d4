#include "reports/gates/markup.h"

#include "base/text.h"

// Besides markup there are the forges' own triggers: mentions, references, emoji and bare addresses. Those
// see the text after escapes are read, so only an invisible joiner stops them.
static bool starts_trigger(const char *start, const char *at) {
    if (*at == ':')
        return at[1] == '/' || g_ascii_isalpha(at[1]);
    if (*at == '.')
        return at - start >= 3 && !g_ascii_strncasecmp(at - 3, "www", 3);
    return strchr("@#!", *at) && g_ascii_isalnum(at[1]);
}

static bool is_markup(const char *start, const char *at, bool opens_block) {
    if (*at == '_') // within a word it is a letter
        return at == start || !g_ascii_isalnum(at[-1]) || !g_ascii_isalnum(at[1]);
    if (opens_block && at == start + strspn(start, "0123456789") && strchr(at == start ? "-+=/" : ".)", *at))
        return true;
    return strchr("\\`*[]<>|~&#$", *at);
}

static void append_text(const Page *page, const char *text, bool opens_block) {
    g_autoptr(GString) printable = g_string_new(NULL);
    text_append_printable(printable, text, strlen(text));
    const char *start = printable->str + strspn(printable->str, " ");
    for (const char *at = start; *at; at++) {
        if (is_markup(start, at, opens_block))
            g_string_append_c(page->out, '\\');
        g_string_append_c(page->out, *at);
        if (starts_trigger(start, at))
            g_string_append(page->out, "&#8288;");
    }
}

void markdown_heading(const Page *page, unsigned level, const char *text) {
    page_gap(page);
    g_string_append_printf(page->out, "%.*s ", (int)level, "######");
    append_text(page, text, false);
    g_string_append(page->out, "\n\n");
}

void markdown_paragraph(const Page *page, const char *text) {
    page_gap(page);
    append_text(page, text, true);
    page_break(page);
}

void markdown_item(const Page *page, const char *text) {
    g_string_append(page->out, "- ");
    append_text(page, text, true);
    page_break(page);
}

void markdown_table(const Page *page, const char *titles) {
    g_auto(GStrv) names = g_strsplit(titles, "|", -1);
    page_gap(page);
    for (char **name = names; *name; name++)
        g_string_append_printf(page->out, "| %s ", *name + (**name == '>'));
    g_string_append(page->out, "|\n");
    for (char **name = names; *name; name++)
        g_string_append(page->out, **name == '>' ? "| --: " : "| --- ");
    g_string_append(page->out, "|\n");
}

void markdown_row(const Page *page, const char *const *cells) {
    for (; *cells; cells++) {
        g_string_append(page->out, "| ");
        append_text(page, *cells, false);
        g_string_append_c(page->out, ' ');
    }
    g_string_append(page->out, "|\n");
}

void markdown_left_out(const Page *page, uint64_t all, uint64_t shown) {
    if (all > shown)
        markdown_paragraph(page, arena_printf(page->arena, "And %s more.", page_count(page, all - shown)));
}
