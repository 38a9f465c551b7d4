// Figures as the rows of a run document, and the rows of several data sets as one list.
#pragma once

#include "engine/rating/figures.h"
#include "engine/workspace.h"

// Sorted by column and kind, without those that have no mutants. The caller owns each result.
json_t *rows_describe(const Station *station, const Figures *figures, const Project *project, bool sampled);
// Counts add up. A ratio is the mean over the data sets that have the row, and decides the rating.
json_t *rows_merge(const json_t *lists, const Project *project);

// One rule's part in a merged row, as {"column", "kind", "ratio", "rating"}.
json_t *rows_rate_rule(const json_t *lists, const json_t *row, const char *rule, const Project *project);
// A rule's ratio for a row, as the mean over the lists that have the row. False if none has.
bool rows_rule_ratio(const json_t *lists, const char *column, Damage damage, const char *rule, double *ratio);
