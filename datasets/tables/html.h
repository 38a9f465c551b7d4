// The text of a cell that was exported with HTML in it. Breaks and the ends of blocks become line ends. Only
// HTML's own tags count, so `<mb20` and `a<b` stay as they are.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct PlainText {
    const char *text; // the argument itself, where it has no markup
    bool struck;      // some of it is struck out
} PlainText;

PlainText html_plain(Arena *arena, const char *text, bool skip_struck);
