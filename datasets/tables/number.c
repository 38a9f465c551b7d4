#include "datasets/tables/number.h"

#include "base/text.h"

#include <string.h>

static const char DIGITS[] = "0123456789";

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
