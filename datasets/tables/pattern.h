// The shape of a compound item, such as `{}:p` or `{} (normal)`. Braces stand for the value, and may say what
// it looks like: `{seg*}`. A `*` is any text, and a space is any spaces or none. The arena owns a pattern.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct ItemPattern ItemPattern;

const ItemPattern *pattern_new(Arena *arena, const char *text); // NULL without exactly one pair of braces
const char *pattern_match(Arena *arena, const ItemPattern *pattern, const char *item); // the value, or NULL
const char *pattern_fill(Arena *arena, const ItemPattern *pattern, const char *value); // the item
bool pattern_keeps_all(const ItemPattern *pattern); // whether the value alone tells the item
