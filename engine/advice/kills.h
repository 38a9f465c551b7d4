// The kill matrix of the single faults, kept compactly: for each data set, column and kind, the number of
// faults that each distinct set of rules detects. Rules are known by name across data sets. The arena owns it
// all, and nothing that is computed from it depends on the order of a row's sets.
#pragma once

#include "engine/rating/figures.h"

// The faults that these rules detect, and no other rule does. Without rules, they are the survivors.
typedef struct KillSet {
    Cell rules; // indexes into `Kills.rules`
    uint64_t faults;
} KillSet;

typedef struct KillRow {
    Damage damage;
    bool drawn;   // a sample, whose counts are scaled up to the size of the row
    GArray *sets; // of KillSet
} KillRow;

typedef struct KillColumn {
    const char *name;
    GArray *readers; // of uint32_t: the rules that read it
    GPtrArray *rows; // those with faults, of all data sets
} KillColumn;

typedef struct Kills {
    Arena *arena;
    GPtrArray *rules;   // of RuleText
    GPtrArray *columns; // of KillColumn, for the subject
    GArray *sets;       // of all rows together
    bool drawn;         // any row is
    struct Intake *intake;
} Kills;

Kills *kills_new(Arena *arena);
// Call these before and after `rate_exactly`, for each station in turn.
void kills_attach(Kills *kills, const Station *station, Rater *rater);
void kills_settle(Kills *kills);
// Rates every station for its matrix alone. NULL after an error.
Kills *kills_gather(const Workspace *workspace, const Request *request, Diagnostics *diagnostics);

uint32_t kills_find_rule(const Kills *kills, const char *name); // NO_ELEMENT if there is none
