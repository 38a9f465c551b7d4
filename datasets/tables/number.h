// Numbers in the cells of tables. Decimals are read exactly, as integers scaled by a power of ten.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

// Whether the text is a number and not a name such as 007; if so, how many digits follow its point.
bool number_looks_like(const char *text, unsigned *decimals);
// False if the text is no number, is too large, or would lose a digit. The point may be a comma.
bool number_read(const char *text, unsigned decimals, int64_t *scaled);
bool number_is_digits(const char *text);

// 1.25E+3 as 1250, and a number without an exponent as it is. NULL if the text is neither.
const char *number_without_exponent(Arena *arena, const char *text);

typedef enum Spelling {
    SPELLING_NONE,   // no number
    SPELLING_PLAIN,  // 1234.5, 1.2345E+03
    SPELLING_UNSURE, // 12,5 and 1,234, which may be lists of two
    SPELLING_COMMA,  // 0,05 and 1.234,5
    SPELLING_POINT,  // 1,234.5
} Spelling;

// How a spreadsheet has spelled a number, and that number spelled plainly. Digits of any width count.
Spelling number_spelling(const char *text);
const char *number_respelled(Arena *arena, const char *text, bool decimal_comma);
