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
    const char *header;
    uint32_t position; // among the fields of a row
    Place place;
    ColumnDeclaration declared; // all zero, but for `name`, where nothing is
    GArray *items;              // row by row
    Place *cells;               // one for each row
    Extent extent;              // what typing finds
    unsigned decimals;
    bool guessed; // its values belong to no type that is known otherwise
    bool loose;   // no values, and no declared type
} Slot;

typedef struct Table {
    const char *name;
    bool subject;
    const Grid *grid;
    uint32_t width;
    uint32_t rows;
    Value *keys;      // of each row, once it is typed
    Slot *key;        // has one item in each row
    GPtrArray *slots; // the others
} Table;

// `declaration` may be NULL. NULL after an error.
Table *table_read(Arena *arena, const Grid *grid, const TableDeclaration *declaration,
                  Diagnostics *diagnostics);

// Text as a name that formulas can use: "Points normal" is Points_normal.
const char *table_identifier(Arena *arena, const char *text);

static inline const Item *slot_item(const Slot *slot, guint index) {
    return &g_array_index(slot->items, Item, index);
}
