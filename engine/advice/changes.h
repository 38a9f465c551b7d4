// What differs between two run documents, part by part.
#pragma once

#include "engine/request.h"
#include "reports/gates/totals.h"

typedef struct Comparison {
    Arena *arena;
    const json_t *before;
    const json_t *after;
    bool same_data;
    json_t *document; // gains what is found; it starts with an empty list "changes"
} Comparison;

typedef void ComparePart(const Comparison *comparison);

ComparePart compare_figures;
ComparePart compare_contracts;
ComparePart compare_violations;
ComparePart compare_real_errors;
ComparePart compare_survivors;
ComparePart compare_scores;

void compare_totals(const Comparison *comparison, const char *name, Total before, Total after);

// Adds to "changes", and takes over the two values. One that is NULL was not in that run.
void change_add(const Comparison *comparison, const char *part, const char *name, const char *change,
                json_t *before, json_t *after);

// The item of each run that has the same text in some fields. One of the two may be NULL.
typedef struct Match {
    const char *name; // those texts
    const json_t *before;
    const json_t *after;
} Match;

// Of Match, in the arena, for a list that both documents have. `fields` ends with NULL.
GArray *matches_in(const Comparison *comparison, const char *list, const char *const *fields);

#define MATCHES_EACH(match, matches)                                                                         \
    for (const Match *(match) = (const Match *)(void *)(matches)->data;                                      \
         (match) && (match) < (const Match *)(void *)(matches)->data + (matches)->len; (match)++)
