// Which elements are nearest to which, on the graph that some columns form.
//
// Each cell joins its key to its values. A step costs more the more alternatives it has at either end, so a
// shared section is a close tie and a shared direction a loose one. No step leads on from a hub.
#pragma once

#include "datasets/dataset.h"

// The neighbours of i are items[starts[i]] up to items[starts[i + 1]].
typedef struct Hops {
    const uint32_t *starts;
    const uint32_t *items;
} Hops;

static inline Cell hops_from(Hops hops, uint32_t from) {
    return (Cell){hops.items + hops.starts[from], hops.starts[from + 1] - hops.starts[from]};
}

typedef struct Proximity Proximity;

// The arena owns it, and every Hops that it gives. One thread at a time may ask.
Proximity *proximity_new(Arena *arena, const Dataset *dataset, const GPtrArray *columns);
// For each element of one type, the nearest of another, or the nearest others of the same.
Hops proximity_hops(Proximity *proximity, const Domain *from, const Domain *to);

Hops hops_in_order(Arena *arena, uint32_t count); // each to the one before and the one after
Hops hops_none(Arena *arena, uint32_t count);
Hops hops_or_else(Arena *arena, Hops first, Hops second,
                  uint32_t count); // the second where the first has none
