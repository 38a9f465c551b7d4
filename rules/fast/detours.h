// Looking up the probe's row leaves it like only those values that have the same row. Where the row is only
// compared with a set, asking the relation backwards tells the answer for all values at once.
#pragma once

#include "rules/fast/lower.h"

// What a predicate has to do with two sets being disjoint.
typedef enum Bearing { BEARING_SAME, BEARING_OPPOSITE, BEARING_NEEDS } Bearing;

typedef struct Meeting {
    const Node *side;  // a set of elements, or one element
    const Node *other; // a set, or NULL for the empty one
    bool complement;   // of the other
    Bearing bearing;
} Meeting;

// A term for the same predicate as the usual one, which it is if the side is no image.
Term *with_detour(Lowering *lowering, Term *usual, Meeting meeting);
