// Cells, mutants and places as run documents give them. The caller owns each JSON value; the arena is
// scratch.
#pragma once

#include "datasets/edit.h"
#include "engine/request.h"

json_t *json_text(const char *text); // bytes that are not UTF-8, as in a path, are replaced
json_t *json_count(uint64_t count);
json_t *json_values(json_t *object); // as a list
json_t *describe_place(Place place); // {"file", "line"}, or null

json_t *describe_cell(Arena *arena, const Column *column, Cell cell);
json_t *describe_edits(Arena *arena, const Mutant *mutant); // [{"column", "key", "before", "after", "place"}]
const char *mutant_text(Arena *arena, const Mutant *mutant);
