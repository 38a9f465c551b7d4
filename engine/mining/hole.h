// What makes survivors show the same hole. That is decided from the data alone, never from the rules or the
// order of rows, so that a verdict on a group outlives edits to both.
#pragma once

#include "datasets/damage.h"
#include "datasets/dataset.h"
#include "datasets/edit.h"

// For each column, the others with its types: the reference's first, and then by name. The data set's arena
// owns it.
typedef struct Kinship Kinship;
const Kinship *kinship_new(const Dataset *dataset);

typedef enum Pattern {
    PATTERN_SINGLE,
    PATTERN_MOVED,    // between columns of one row
    PATTERN_TRADED,   // between two rows
    PATTERN_MIRRORED, // a pair, and the same pair the other way round
    PATTERN_COPIED,   // one row now equals another
    PATTERN_CELL,
    PATTERN_ROW,
    PATTERN_SCATTERED,
} Pattern;

// What is notable about the value that a single fault adds or removes.
typedef enum Mark { MARK_NONE, MARK_LISTED, MARK_UNUSED, MARK_OWN_KEY, MARK_PRESENT } Mark;

typedef enum Change { CHANGE_LOSES = 1, CHANGE_GAINS = 2 } Change; // neither: the order changes

typedef struct Stroke {
    const Column *column;
    unsigned change;
} Stroke;

enum { MOST_STROKES = 6 };

typedef struct Hole {
    Pattern pattern;
    Damage damage;
    Mark mark;
    const Column *lister; // for MARK_LISTED: the column that has the same key and value
    uint32_t count;
    Stroke strokes[MOST_STROKES]; // distinct, by name; any more are left out
} Hole;

// `damage` is that of a single fault, or DAMAGE_MIXED for any compound one.
Hole hole_of(const Kinship *kinship, const Mutant *mutant, Damage damage);
uint64_t hole_hash(const Hole *hole);
const char *hole_sentence(Arena *arena, const Hole *hole);
