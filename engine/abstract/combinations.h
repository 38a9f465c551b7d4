// The rows of inputs that a case allows. An input that it does not mention has its first value.
#pragma once

#include "engine/abstract/cases.h"

enum { MOST_COMBINATIONS = 1 << 22 }; // of one case

// The row lasts only for the call. Returning false ends the search.
typedef bool CombinationVisit(Case *item, const uint8_t *inputs, void *data);

// Every combination, or else one change at a time from the first. False if the visitor ended it.
bool combinations_visit(Case *item, uint32_t width, bool all, CombinationVisit *visit, void *data);
uint8_t *combination_first(Arena *arena, Case *item, uint32_t width); // NULL if there is none
double combinations_of_all(const Case *item);                         // their number, without listing them
// The inputs that tell this row from the case's others, as "t10_occ=TRUE"; "" if there are none.
const char *combination_text(Arena *arena, const Case *item, const uint8_t *inputs);
