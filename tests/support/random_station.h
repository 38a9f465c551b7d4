// Seeded random data with a column of every shape, and random well-typed formulas over it.
#pragma once

#include "base/random.h"
#include "tests/support/support.h"

// Writes the data into the current folder, with a wheeltap.yaml that also names `random.rules`.
void random_station(Random *random);
void sized_station(Random *random, unsigned as, unsigned bs); // with so many elements in A and B
// With `naive`, guards are hidden from the planner, so that variables run through their whole types.
// The same stream gives the same formula either way.
const char *random_predicate(Random *random, unsigned depth, bool naive);
