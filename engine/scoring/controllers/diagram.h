// Numbers for strings of bytes, and over those, ordered decision diagrams: functions from the values of
// inputs to leaves. Equal things get one number, by comparing them in full. The arena owns everything.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Catalogue Catalogue;

Catalogue *catalogue_new(Arena *arena);
uint32_t catalogue_add(Catalogue *catalogue, const void *bytes, size_t size); // counts from 0
uint32_t catalogue_count(const Catalogue *catalogue);
size_t catalogue_bytes(const Catalogue *catalogue);
const void *catalogue_at(const Catalogue *catalogue, uint32_t number, size_t *size); // `size` may be NULL
uint32_t *catalogue_note(const Catalogue *catalogue, uint32_t number); // the caller's; 0 at first

#define LEAF_LEVEL UINT32_MAX

typedef struct Diagrams Diagrams;

// `arities` has the number of values at each level. Work uses up the fuel, and once that is 0, results mean
// nothing.
Diagrams *diagrams_new(Arena *arena, const uint32_t *arities, uint64_t *fuel);
uint32_t diagram_leaf(Diagrams *diagrams, uint32_t value);
// The function that is `cases[v]` wherever the input of this level has its v-th value.
uint32_t diagram_select(Diagrams *diagrams, uint32_t level, const uint32_t *cases);

uint32_t diagram_level(const Diagrams *diagrams, uint32_t diagram); // the first that it depends on
uint32_t diagram_value(const Diagrams *diagrams, uint32_t leaf);
// With that value at a level, which must not come after its first.
uint32_t diagram_given(const Diagrams *diagrams, uint32_t diagram, uint32_t level, uint32_t value);
