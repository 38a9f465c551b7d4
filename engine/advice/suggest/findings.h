// The parts of a `suggest` document, as docs/suggest.md gives them. The caller owns each JSON value.
#pragma once

#include "engine/advice/suggest/proposal.h"

json_t *describe_proposal(Arena *arena, const Proposal *proposal);
// A proposal that a few rows break, with those rows as the judge finds them. NULL after an error.
json_t *describe_near_rule(const Workspace *workspace, const Proposal *proposal, Diagnostics *diagnostics);

// Of merged exact rows: those of one column, or with NULL all.
uint64_t rows_sum(const json_t *rows, const char *column, const char *field);
// Each column with its figures before and after, and templates for what still survives.
json_t *describe_weak_columns(const Workspace *workspace, const GPtrArray *columns, const GPtrArray *chosen,
                              const json_t *before, const json_t *after);
