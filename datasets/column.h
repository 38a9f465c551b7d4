// A column maps keys to cells. Keys and values are numbered by their place in two sorted pools, which hold
// everything that a mutant may use, so a cell is a list of small integers. A built column never changes.
#pragma once

#include "base/bits.h"
#include "datasets/value.h"

// How rules see the column.
typedef enum Shape {
    SHAPE_RELATION,  // Key <-> Value
    SHAPE_LIST,      // the same, with ordered cells that `listed` reads
    SHAPE_SETS,      // Key +-> POW(Value)
    SHAPE_SEQUENCES, // Key +-> seq(Value)
    SHAPE_SET,       // these three have no keys, and one cell
    SHAPE_SEQUENCE,
    SHAPE_SCALAR,
} Shape;

// What was declared of a column. No mutant breaks it.
typedef enum Kind {
    KIND_FUNCTIONAL = 1 << 0, // no cell has two values
    KIND_TOTAL = 1 << 1,      // no cell is empty
    KIND_INJECTIVE = 1 << 2,  // no value is in two cells
    KIND_SURJECTIVE = 1 << 3, // every value is in some cell
    KIND_NO_REPEATS = 1 << 4, // no list has a value twice
    KIND_DISTINCT = 1 << 5,   // no two cells are equal: an injection into sets or sequences
    KIND_WITHIN =
        1 << 6, // only some keys or values of the types are allowed; total and surjective speak of those
    KIND_COMPLETE = 1 << 7, // each cell has every allowed value
} Kind;

enum { KIND_COUNT = 8 };
const char *kind_name(Kind kind);

// Ascending, unless the column is ordered.
typedef struct Cell {
    const uint32_t *items;
    uint32_t count;
} Cell;

typedef struct Column {
    const char *name;       // as reports give it
    const char *identifier; // as formulas give it without backquotes
    const char *path;       // "table>header>subheader"
    uint32_t index;         // in the data set
    Place place;
    Place literal;               // that gives a machine's constant its value
    const struct Slot *slot;     // of a table's column
    const struct Signal *signal; // of a history's column
    Shape shape;
    unsigned kind;
    bool subject; // may be mutated

    GHashTable *spellings; // of decimal values, by scaled integer; may be NULL
    Type *type;            // of the whole column, in rules
    Type *loose_type;      // where empty data left a part of the type open, which each rule then decides
    Type *key_type;
    Type *value_type;
    Value keys;
    Value values;
    const Cell *cells;
    const Cell *written;      // the same, with the values of a set in the order of the file
    const Place *places;      // of each key's cell; without a source where the file has none
    const Word *kept;         // keys that map to the empty set or sequence when their cell is empty
    const Word *allowed_keys; // with the next, for KIND_WITHIN
    const Word *allowed_values;
    const uint32_t *uses; // for each value, the number of cells that hold it
    uint32_t longest;     // cell
    Value whole;
} Column;

static inline bool shape_is_ordered(Shape shape) {
    return shape == SHAPE_LIST || shape == SHAPE_SEQUENCES || shape == SHAPE_SEQUENCE;
}

static inline bool shape_is_keyed(Shape shape) {
    return shape <= SHAPE_SEQUENCES;
}

static inline bool shape_is_nested(Shape shape) {
    return shape == SHAPE_SETS || shape == SHAPE_SEQUENCES;
}

#define NO_ELEMENT UINT32_MAX

bool cell_equal(Cell a, Cell b);

static inline bool cell_has(Cell cell, uint32_t value) {
    for (uint32_t i = 0; i < cell.count; i++)
        if (cell.items[i] == value)
            return true;
    return false;
}

// The first of the cell's values that the other lacks, or NO_ELEMENT; and how many there are.
uint32_t cell_first_missing(Cell cell, Cell other);
uint32_t cell_count_missing(Cell cell, Cell other);

const char *column_key_text(Arena *arena, const Column *column, uint32_t key);
const char *column_value_text(Arena *arena, const Column *column, uint32_t value);

// The cell as the sequence of its values, in their order.
Value column_listed(Arena *arena, const Column *column, Cell cell);
// Adds the pairs that a cell contributes to the value of a keyed column.
void column_add_pairs(Arena *arena, const Column *column, uint32_t key, Cell cell, ValueList *pairs);
// The value of a column without keys.
Value column_single(Arena *arena, const Column *column, Cell cell);
