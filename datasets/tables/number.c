#include "datasets/tables/number.h"

#include "base/text.h"

#include <string.h>

static const char DIGITS[] = "0123456789";

enum { LARGEST_EXPONENT = 40 };

bool number_looks_like(const char *text, unsigned *decimals) {
    text += *text == '-';
    const size_t whole = strspn(text, DIGITS);
    *decimals = text[whole] == '.' ? (unsigned)strspn(text + whole + 1, DIGITS) : 0;
    return whole && (whole == 1 || *text != '0') && !text[whole + (*decimals ? *decimals + 1 : 0)];
}

bool number_read(const char *text, unsigned decimals, int64_t *scaled) {
    const size_t whole = strcspn(text, ".,");
    const char *fraction = text + whole + (text[whole] != '\0');
    if (!strpbrk(text, DIGITS) || fraction[strspn(fraction, DIGITS)])
        return false;
    g_autoptr(GString) digits = g_string_new_len(text, (gssize)whole);
    for (unsigned i = 0; i < decimals; i++)
        g_string_append_c(digits, *fraction ? *fraction++ : '0');
    return !fraction[strspn(fraction, "0")] && text_to_integer(digits->str, scaled);
}

bool number_is_digits(const char *text) {
    return *text && !text[strspn(text, DIGITS)];
}

const char *number_without_exponent(Arena *arena, const char *text) {
    const char *start = text + (*text == '-');
    const size_t whole = strspn(start, DIGITS);
    const size_t decimals = start[whole] == '.' ? strspn(start + whole + 1, DIGITS) : 0;
    const char *end = start + whole + (decimals ? decimals + 1 : 0);
    int64_t exponent = 0;
    if (!whole || !*end)
        return whole ? text : NULL;
    if (g_ascii_tolower(*end) != 'e' || !text_to_integer(end + 1, &exponent))
        return NULL;
    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return text;
    // With this many zeros on each side, the point can move anywhere.
    char *digits = arena_printf(arena, "%0*d%.*s%.*s%0*d", LARGEST_EXPONENT, 0, (int)whole, start,
                                (int)decimals, start + whole + (decimals > 0), LARGEST_EXPONENT, 0);
    const char *point = digits + LARGEST_EXPONENT + whole + exponent;
    const char *first = MIN(digits + strspn(digits, "0"), point - 1);
    size_t kept = strlen(point);
    while (kept && point[kept - 1] == '0')
        kept--;
    return arena_printf(arena, "%s%.*s%s%.*s", *text == '-' ? "-" : "", (int)(point - first), first,
                        kept ? "." : "", (int)kept, point);
}

static char *in_ascii(const char *text) {
    if (g_str_is_ascii(text))
        return g_strdup(text);
    GString *out = g_string_new(NULL);
    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        const bool wide = character >= 0xFF01 && character <= 0xFF5E;
        g_string_append_unichar(out, wide ? character - 0xFEE0 : character == 0x2212 ? '-' : character);
    }
    return g_string_free(out, false);
}

Spelling number_spelling(const char *text) {
    // An exponent needs its sign, as 60E1 is a name.
    static const struct {
        const char *pattern;
        Spelling spelling;
    } FORMS[] = {
        {"^-?\\d(\\.\\d+)?[eE][-+]\\d+$", SPELLING_PLAIN},
        {"^-?[1-9]\\d{0,2}(,\\d{3})+\\.\\d+$", SPELLING_POINT},
        {"^-?[1-9]\\d{0,2}([. ']\\d{3})+,\\d+$", SPELLING_COMMA},
    };
    g_autofree char *plain = in_ascii(text);
    unsigned decimals = 0;
    if (number_looks_like(plain, &decimals))
        return SPELLING_PLAIN;
    if (!g_ascii_isdigit(plain[*plain == '-']))
        return SPELLING_NONE;
    char *comma = strchr(plain, ',');
    if (comma) {
        *comma = '.';
        if (number_looks_like(plain, &decimals))
            return comma[1] == '0' && decimals == 2 ? SPELLING_COMMA : SPELLING_UNSURE;
        *comma = ',';
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++)
        if (g_regex_match_simple(FORMS[i].pattern, plain, G_REGEX_RAW, 0))
            return FORMS[i].spelling;
    return SPELLING_NONE;
}

const char *number_respelled(Arena *arena, const char *text, bool decimal_comma) {
    char *plain = arena_adopt(arena, in_ascii(text), g_free);
    const char *grouping = decimal_comma && strchr(plain, ',') ? ". '" : ",";
    char *out = plain;
    for (const char *at = plain; *at; at++)
        if (!strchr(grouping, *at))
            *out++ = (char)(*at == ',' ? '.' : *at);
    *out = '\0';
    const char *number = number_without_exponent(arena, plain);
    return number ? number : text;
}
