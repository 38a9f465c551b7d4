// What a file of a history says, still as text. Logs and facts are both read into statements.
#pragma once

#include "datasets/project.h"

typedef struct Statement {
    Named name;              // without text, it only says that the history has these instants
    const GArray *arguments; // of Named
    Named value;
    bool timed; // it has the next two, which are both included
    int64_t from;
    int64_t to;
    bool is_default; // it gives only what no other statement does; without arguments, for all of them
    bool subject;    // its file is one
} Statement;

enum { FARTHEST_INSTANT = 2000000000 }; // on either side of 0

// A number as a spreadsheet may spell it. False if it is none, would lose a digit, or can be read in two
// ways.
bool logged_number(const char *text, unsigned decimals, int64_t *scaled);
bool instant_read(Named text, int64_t *instant, Diagnostics *diagnostics);
// The name that is this text, or else the only one that differs from it just by case. NULL if there is none.
const char *name_in_any_case(const GPtrArray *names, const char *text);
const SignalDeclaration *signal_declared(const Project *project, const char *name); // or NULL
