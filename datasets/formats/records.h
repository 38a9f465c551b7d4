// Turns the tree of a YAML, JSON or XML file into grids, by the project's mappings or by those that are
// found. Where a declaration of the file gives `records`, only declared tables are read.
#pragma once

#include "datasets/formats/input.h"
#include "datasets/formats/tree.h"

void records_read(const Input *input, const Tree *root);

// For readers that make a grid of records themselves. `lists` holds the values of each field, and is copied.
void records_add_row(Arena *arena, Grid *grid, GArray *const *lists, uint32_t count, Place place);
