// Rows of text, as every reader of tables hands them over. Where the header is, and what a cell holds, is
// left to `datasets/tables/`.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

typedef struct Field {
    const char *text; // as it stands in the cell, blanks and line ends included
    Place place;
    bool omitted; // struck-out or hidden text has been left out, here or just above
} Field;

#define STRUCK_WARNING                                                                                       \
    "this text is struck out, and is read all the same; declare 'struck: read' to confirm that, or "         \
    "'struck: skip'"

// A merged cell gives its text to each field that it covers. All but the first say where it comes from.
typedef enum Join { JOIN_LEFT = 1 << 0, JOIN_ABOVE = 1 << 1 } Join;

typedef struct Row {
    const Field *fields;
    uint32_t count;
    uint32_t number;         // as a spreadsheet shows it: from 1, with blank rows counted
    const uint8_t *joins;    // of each field; NULL if there are none
    const struct Row *lists; // for records: the values of each field, of which the field itself is the first
} Row;

typedef enum GridOrigin {
    GRID_TEXT,
    GRID_SHEET,
    GRID_RECORDS, // the first row is the header, and the others have `lists`
} GridOrigin;

typedef struct Grid {
    const Source *source; // the file
    GArray *rows;         // blank ones left out
    char delimiter;       // of text
    GridOrigin origin;
    const char *name;                           // of a sheet, or of records; else NULL
    const struct TableDeclaration *declaration; // where the file itself declares the table
    bool *of_ids; // for each field of records: whether the file calls its values ids; may be NULL
} Grid;

static inline Grid *grid_new(Arena *arena, const Source *source, GridOrigin origin, const char *name) {
    Grid *grid = ARENA_NEW(arena, Grid);
    *grid =
        (Grid){.source = source, .rows = arena_vector(arena, sizeof(Row)), .origin = origin, .name = name};
    return grid;
}

static inline const Row *grid_row(const Grid *grid, uint32_t index) {
    return &g_array_index(grid->rows, Row, index);
}

// A field beyond the end of a row is empty, and stands at that end.
static inline Field row_field(const Row *row, uint32_t position) {
    const Place last = row->fields[row->count - 1].place;
    return position < row->count ? row->fields[position]
                                 : (Field){.text = "", .place = {last.source, last.offset + last.length, 0}};
}

static inline unsigned row_join(const Row *row, uint32_t position) {
    return row->joins && position < row->count ? row->joins[position] : 0;
}
