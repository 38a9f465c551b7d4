#include "datasets/histories/statement.h"

#include "datasets/tables/number.h"

#include <string.h>

// 1,000 and 1.000 may each be a thousand or one.
static bool is_ambiguous(const char *text, unsigned decimals) {
    const char *mark = strpbrk(text, ",.");
    return mark && strlen(mark) == 4 && (*mark == ',' || decimals < 3) &&
           g_regex_match_simple("^-?[1-9]\\d{0,2}.\\d{3}$", text, 0, 0);
}

bool logged_number(const char *text, unsigned decimals, int64_t *scaled) {
    if (is_ambiguous(text, decimals))
        return false;
    if (number_read(text, decimals, scaled))
        return true;
    g_autoptr(Arena) arena = arena_new();
    const Spelling spelling = number_spelling(text);
    return spelling != SPELLING_NONE && spelling != SPELLING_UNSURE &&
           number_read(number_respelled(arena, text, spelling == SPELLING_COMMA), decimals, scaled);
}

bool instant_read(Named text, int64_t *instant, Diagnostics *diagnostics) {
    return (logged_number(text.text, 0, instant) && *instant >= -FARTHEST_INSTANT &&
            *instant <= FARTHEST_INSTANT) ||
           diagnose_error(
               diagnostics, text.place,
               "'%s' is no instant; write a whole number of steps in plain digits, up to 2000000000",
               text.text);
}

const char *name_in_any_case(const GPtrArray *names, const char *text) {
    g_autofree char *wanted = g_utf8_casefold(text, -1);
    const char *found = NULL;
    unsigned matches = 0;
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *name = g_utf8_casefold(names->pdata[i], -1);
        if (g_str_equal(names->pdata[i], text))
            return names->pdata[i];
        if (g_str_equal(name, wanted) && !matches++)
            found = names->pdata[i];
    }
    return matches == 1 ? found : NULL;
}

const SignalDeclaration *signal_declared(const Project *project, const char *name) {
    for (guint i = 0; i < project->signals->len; i++)
        if (g_str_equal(((const SignalDeclaration *)project->signals->pdata[i])->name.text, name))
            return project->signals->pdata[i];
    return NULL;
}
