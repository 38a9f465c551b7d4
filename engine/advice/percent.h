// A percentage that the user gave, held exactly.
#pragma once

#include "base/diagnostics.h"

typedef struct Percent {
    uint64_t parts; // of PERCENT_WHOLE
} Percent;

#define PERCENT_WHOLE UINT64_C(100000000000) // so nine decimals are exact

// Reads "97", "99.5" or "99.5%". `option` names it in messages. False after an error.
bool percent_read(const char *option, const char *text, Percent *percent, Diagnostics *diagnostics);
// The fewest of `whole` that make at least this share.
uint64_t percent_of(Percent percent, uint64_t whole);

static inline double percent_ratio(Percent percent) {
    return (double)percent.parts / (double)PERCENT_WHOLE;
}

static inline double percent_number(Percent percent) {
    return (double)percent.parts / ((double)PERCENT_WHOLE / 100);
}
