#include "engine/advice/percent.h"

#include <string.h>

bool percent_read(const char *option, const char *text, Percent *percent, Diagnostics *diagnostics) {
    const uint64_t one = PERCENT_WHOLE / 100;
    const char *at = text;
    uint64_t parts = 0;
    for (; g_ascii_isdigit(*at) && parts <= PERCENT_WHOLE; at++)
        parts = parts * 10 + one * (uint64_t)(*at - '0');
    if (at > text && *at == '.' && g_ascii_isdigit(at[1])) {
        at++;
        for (uint64_t place = one / 10; place && g_ascii_isdigit(*at); place /= 10)
            parts += place * (uint64_t)(*at++ - '0');
    }
    if (at == text || parts > PERCENT_WHOLE || (*at && strcmp(at, "%") != 0))
        return diagnose_error(diagnostics, NOWHERE,
                              "--%s takes a percentage from 0 to 100 with at most nine decimals, such as 97 "
                              "or 99.5, not '%s'",
                              option, text);
    if (parts && parts <= one && !*at)
        diagnose_warning(diagnostics, NOWHERE, "--%s %s means %s%%; if you meant the ratio, write %g", option,
                         text, text, 100 * (double)parts / (double)one);
    percent->parts = parts;
    return true;
}

uint64_t percent_of(Percent percent, uint64_t whole) {
    return (uint64_t)(((__uint128_t)percent.parts * whole + PERCENT_WHOLE - 1) / PERCENT_WHOLE);
}
