// Numbers in the cells of tables. Decimals are read exactly, as integers scaled by a power of ten.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Whether the text is a number and not a name such as 007; if so, how many digits follow its point.
bool number_looks_like(const char *text, unsigned *decimals);
// False if the text is no number, is too large, or would lose a digit. The point may be a comma.
bool number_read(const char *text, unsigned decimals, int64_t *scaled);
