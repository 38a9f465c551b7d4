// Statements that are deleted, swapped or added, and blocks that are emptied.
#pragma once

#include "engine/scoring/source/finder.h"

// A block as it grows. All zero is an empty one.
typedef struct Run {
    Block block;
    const Syntax *last;
    bool fixed;     // it holds something that must not go
    bool uncertain; // a switch around it might change what it does
    bool last_uncertain;
} Run;

// Call it before the walk enters the statement. Ends the run first if the statement cannot be part of it.
void run_add(const Finder *finder, Run *run, const Syntax *statement);
// `open` says whether a statement may be added at its end.
void run_end(const Finder *finder, Run *run, bool open);

// Notes the function's assignments, for `run_end` to copy from.
void blocks_survey(const Finder *finder, const Syntax *node);
bool statement_has_label(const Syntax *node);                      // by which it can be entered from outside
bool statement_leaves(const Reading *reading, const Syntax *node); // and never goes on to the next
Span statement_span(const Reading *reading, const Syntax *node);   // with its semicolon
