// A control table between its grid and its columns: headers matched with their declarations, and cells cut
// into values that are still text. The arena given to `table_read` owns it.
#pragma once

#include "datasets/builder.h"
#include "datasets/formats/grid.h"
#include "datasets/project.h"

typedef struct Item {
    const char *text;
    Place place;
    uint32_t row; // among the rows below the header
} Item;

// The key or one column of a table.
typedef struct Slot {
    struct Table *table;
    const char *header;       // of several rows, as "group>header"
    const char *short_header; // as much of its end as tells it from the others
    const char *path;         // "table>header"
    uint32_t position;        // among the fields of a row
    uint32_t span;            // of fields, under a merged header
    Place place;
    ColumnDeclaration declared; // all zero, but for `name`, where nothing is
    GArray *items;              // row by row
    Place *cells;               // one for each row
    Extent extent;              // what typing finds
    unsigned decimals;
    bool guessed; // its values belong to no type that is known otherwise
    bool loose;   // no values, and no declared type
    bool spaced;  // spaces part its values
    bool in_key;  // one of the columns of a key of several, and so never mutated
    bool of_ids;  // its values are those of fields named "id" or "ref"
} Slot;

typedef struct Table {
    const char *name;
    const char *row_name; // what a row is one of
    bool subject;
    const Grid *grid;
    const TableDeclaration *declaration; // never NULL
    uint32_t header_first;               // the numbers of its rows
    uint32_t header_last;
    uint32_t last_row; // the number of the last, if notes follow it; else 0
    bool continued;    // some row without a key was taken to continue the one above
    bool merged;       // some key has several rows of its own
    uint32_t width;
    uint32_t rows;
    const Row **lines; // the grid's row for each
    Value *keys;       // of each row, once it is typed
    Slot *key;         // has one item in each row
    GPtrArray *slots;  // the others
} Table;

// What the steps of `table_read` share.
typedef struct TableReader {
    Arena *arena;
    Diagnostics *diagnostics;
    Table *table;
} TableReader;

// `declaration` may be NULL. NULL after an error.
Table *table_read(Arena *arena, const Grid *grid, const TableDeclaration *declaration,
                  Diagnostics *diagnostics);

Slot *slot_new(const TableReader *reader, const char *header, uint32_t position, Place place);

// Text as a name that formulas can use: "Points normal" is Points_normal.
const char *table_identifier(Arena *arena, const char *text);

static inline const Item *slot_item(const Slot *slot, guint index) {
    return &g_array_index(slot->items, Item, index);
}
