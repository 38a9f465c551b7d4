#include "datasets/tables/pattern.h"

#include <string.h>

struct ItemPattern {
    GRegex *regex;
    const char *before;
    const char *after;
};

const ItemPattern *pattern_new(Arena *arena, const char *text) {
    const char *open = strpbrk(text, "{}");
    const char *close = open && *open == '{' ? strpbrk(open + 1, "{}") : NULL;
    if (!close || *close != '}' || strpbrk(close + 1, "{}"))
        return NULL;
    g_autoptr(GString) source = g_string_new("^");
    for (const char *at = text; *at; at++) {
        if (at == open)
            g_string_append(source, close == open + 1 ? "(.+?" : "(");
        else if (at == close)
            g_string_append_c(source, ')');
        else if (*at == '*' || *at == ' ')
            g_string_append(source, *at == '*' ? ".*?" : " *");
        else
            g_string_append_printf(source, "%s%c", g_ascii_ispunct(*at) ? "\\" : "", *at);
    }
    GRegex *regex = g_regex_new(g_string_append_c(source, '$')->str, 0, 0, NULL);
    if (!regex)
        return NULL;
    const ItemPattern pattern = {arena_adopt(arena, regex, (GDestroyNotify)g_regex_unref),
                                 arena_text(arena, text, (size_t)(open - text)),
                                 arena_string(arena, close + 1)};
    return arena_copy(arena, &pattern, sizeof pattern);
}

const char *pattern_match(Arena *arena, const ItemPattern *pattern, const char *item) {
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *value =
        g_regex_match(pattern->regex, item, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    return value && *g_strstrip(value) ? arena_string(arena, value) : NULL;
}

const char *pattern_fill(Arena *arena, const ItemPattern *pattern, const char *value) {
    return arena_printf(arena, "%s%s%s", pattern->before, value, pattern->after);
}

bool pattern_keeps_all(const ItemPattern *pattern) {
    return !strchr(pattern->before, '*') && !strchr(pattern->after, '*');
}
