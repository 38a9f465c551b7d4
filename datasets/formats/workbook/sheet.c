#include "datasets/formats/workbook/sheet.h"

#include "base/text.h"

#include <string.h>

enum { MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14, MOST_CELLS = 20000000 };

// Both count from 0.
typedef struct Address {
    uint32_t row;
    uint32_t column;
} Address;

typedef struct Filled {
    Address at;
    CellValue value;
} Filled;

// A row of the sheet that holds something.
typedef struct Line {
    uint32_t row;
    Field *fields;
    uint8_t *joins;
} Line;

typedef struct SheetReader {
    const Input *input;
    const TableDeclaration *declaration;
    Source *source;
    GArray *filled;
    GArray *lines;
    GHashTable *hidden_rows;
    uint32_t width;
} SheetReader;

// Reads "AB12", and returns what follows it; NULL if there is none here.
static const char *read_address(const char *text, Address *address) {
    uint64_t column = 0;
    for (; g_ascii_isalpha(*text) && column <= MOST_COLUMNS; text++)
        column = column * 26 + (uint64_t)(g_ascii_toupper(*text) - 'A' + 1);
    char *end = NULL;
    const uint64_t row = g_ascii_strtoull(text, &end, 10);
    *address = (Address){(uint32_t)row - 1, (uint32_t)column - 1};
    return column && column <= MOST_COLUMNS && row && row <= MOST_ROWS ? end : NULL;
}

static int compare_addresses(const void *a, const void *b) {
    const Address left = ((const Filled *)a)->at;
    const Address right = ((const Filled *)b)->at;
    return left.row != right.row ? (int)left.row - (int)right.row : (int)left.column - (int)right.column;
}

// A row or a cell that does not give its address follows the one before it.
static bool gather(SheetReader *reader, const Book *book, const Tree *data) {
    Address at = {UINT32_MAX, 0};
    for (guint r = 0; r < tree_count(data); r++) {
        const Tree *row = tree_item(data, r);
        int64_t number = 0;
        at = (Address){text_to_integer(tree_text(row, "r"), &number) ? (uint32_t)number - 1 : at.row + 1,
                       UINT32_MAX};
        if (xml_flag(row, "hidden"))
            g_hash_table_add(reader->hidden_rows, GUINT_TO_POINTER(at.row));
        for (guint c = 0; c < tree_count(row); c++) {
            const Tree *cell = tree_item(row, c);
            if (!tree_is_named(cell, "c"))
                continue;
            at.column++;
            if ((tree_entry(cell, "r") && !read_address(tree_text(cell, "r"), &at)) || at.row >= MOST_ROWS ||
                at.column >= MOST_COLUMNS)
                return diagnose_error(reader->input->diagnostics, cell->place,
                                      "this cell is outside the sheet; save the workbook again");
            const Filled filled = {at, cell_value(reader->input->arena, book, cell)};
            if (!*text_tidy(reader->input->arena, filled.value.text, strlen(filled.value.text)))
                continue;
            g_array_append_val(reader->filled, filled);
            reader->width = MAX(reader->width, at.column + 1);
        }
    }
    g_array_sort(reader->filled, compare_addresses);
    return true;
}

static Line lay_line(const SheetReader *reader, GString *text, guint *next) {
    const Filled *cells = (const Filled *)(void *)reader->filled->data;
    const Line line = {cells[*next].at.row, ARENA_ARRAY(reader->input->arena, Field, reader->width), NULL};
    for (uint32_t column = 0; column < reader->width; column++) {
        CellValue value = {.text = ""};
        while (*next < reader->filled->len && cells[*next].at.row == line.row &&
               cells[*next].at.column == column)
            value = cells[(*next)++].value;
        const size_t start = g_string_append_len(text, "\t", column > 0)->len;
        g_strdelimit(g_string_append(text, value.text)->str + start, "\t\n", ' ');
        const bool skipped = value.unstruck && reader->declaration->struck == ANSWER_NO;
        line.fields[column] = (Field){skipped ? value.unstruck : value.text,
                                      {reader->source, (uint32_t)start, (uint32_t)(text->len - start)},
                                      skipped};
    }
    return line;
}

static bool lay_out(const SheetReader *reader) {
    g_autoptr(GString) text = g_string_new(NULL);
    uint32_t row = 0;
    for (guint next = 0; next < reader->filled->len;) {
        if ((uint64_t)reader->lines->len * reader->width > MOST_CELLS || text->len > G_MAXINT32)
            return diagnose_error(reader->input->diagnostics, (Place){reader->source, 0, 0},
                                  "the sheet spans more than %d cells or 2 GB, which is the limit; clear the "
                                  "cells far from its table",
                                  MOST_CELLS);
        for (; row < g_array_index(reader->filled, Filled, next).at.row; row++)
            g_string_append_c(text, '\n');
        const Line line = lay_line(reader, text, &next);
        g_array_append_val(reader->lines, line);
    }
    reader->source->text = arena_text(reader->input->arena, text->str, text->len);
    reader->source->length = (uint32_t)text->len;
    return true;
}

// The index of the first line at or below this row.
static guint line_from(const SheetReader *reader, uint32_t row) {
    guint low = 0;
    for (guint high = reader->lines->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(reader->lines, Line, middle).row < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool report_cells(const SheetReader *reader) {
    bool sound = true;
    for (guint i = 0; i < reader->filled->len; i++) {
        const Filled *cell = &g_array_index(reader->filled, Filled, i);
        const Place place =
            g_array_index(reader->lines, Line, line_from(reader, cell->at.row)).fields[cell->at.column].place;
        if (cell->value.fault)
            sound = diagnose_error(reader->input->diagnostics, place, "%s", cell->value.fault);
        else if (cell->value.unstruck && reader->declaration->struck == ANSWER_OPEN)
            diagnose_warning(reader->input->diagnostics, place, STRUCK_WARNING);
    }
    return sound;
}

static void merge_range(const SheetReader *reader, const char *range) {
    Address first = {0};
    Address last = {0};
    const char *rest = read_address(range, &first);
    if (!rest || *rest != ':' || !read_address(rest + 1, &last) || first.column >= reader->width)
        return;
    Line *lines = (Line *)(void *)reader->lines->data;
    const guint top = line_from(reader, first.row);
    if (top == reader->lines->len || lines[top].row != first.row)
        return;
    const Field origin = lines[top].fields[first.column];
    for (Line *line = lines + top; line < lines + reader->lines->len && line->row <= last.row; line++) {
        line->joins = line->joins ? line->joins : ARENA_ARRAY(reader->input->arena, uint8_t, reader->width);
        for (uint32_t column = first.column; column <= MIN(last.column, reader->width - 1); column++) {
            line->joins[column] =
                (uint8_t)((column > first.column ? JOIN_LEFT : 0) | (line->row > first.row ? JOIN_ABOVE : 0));
            line->fields[column].text = origin.text;
            line->fields[column].omitted = origin.omitted;
        }
    }
}

// Returns whether what is hidden here is left out.
static bool skips_hidden(const SheetReader *reader, Place place, const char *what) {
    if (reader->declaration->hidden == ANSWER_OPEN)
        diagnose_warning(reader->input->diagnostics, place,
                         "this %s is hidden, and is read all the same; declare 'hidden: read' to confirm "
                         "that, or 'hidden: skip'",
                         what);
    return reader->declaration->hidden == ANSWER_NO;
}

static void hide_column(const SheetReader *reader, uint32_t column) {
    for (guint i = 0; i < reader->lines->len; i++) {
        Field *field = &g_array_index(reader->lines, Line, i).fields[column];
        if (*field->text && !skips_hidden(reader, field->place, "column"))
            return;
        field->text = "";
    }
}

static void hide_columns(const SheetReader *reader, const Tree *columns) {
    for (guint i = 0; i < tree_count(columns); i++) {
        const Tree *range = tree_item(columns, i);
        int64_t first = 0;
        int64_t last = 0;
        if (xml_flag(range, "hidden") && text_to_integer(tree_text(range, "min"), &first) &&
            text_to_integer(tree_text(range, "max"), &last))
            for (int64_t column = MAX(first, 1); column <= MIN(last, reader->width); column++)
                hide_column(reader, (uint32_t)column - 1);
    }
}

// A row that would continue one which is left out must not join the row above that.
static void pass_on_omissions(const SheetReader *reader, const Line *omitted, const Line *next) {
    for (uint32_t column = 0; column < reader->width; column++)
        next->fields[column].omitted |= omitted->fields[column].omitted || *omitted->fields[column].text;
}

static void add_rows(const SheetReader *reader, const Grid *grid) {
    for (guint i = 0; i < reader->lines->len; i++) {
        const Line *line = &g_array_index(reader->lines, Line, i);
        const Row row = {
            .fields = line->fields, .count = reader->width, .number = line->row + 1, .joins = line->joins};
        const bool hidden = g_hash_table_contains(reader->hidden_rows, GUINT_TO_POINTER(line->row));
        bool filled = false;
        for (uint32_t column = 0; column < reader->width && !filled; column++)
            filled = *text_tidy(reader->input->arena, line->fields[column].text,
                                strlen(line->fields[column].text));
        if (filled && !(hidden && skips_hidden(reader, line->fields->place, "row")))
            g_array_append_val(grid->rows, row);
        else if (i + 1 < reader->lines->len)
            pass_on_omissions(reader, line, line + 1);
    }
}

const Grid *sheet_read(const Input *input, const Book *book, const Tree *entry, const Tree *root) {
    Arena *arena = input->arena;
    const char *name = arena_string(arena, tree_text(entry, "name"));
    const TableDeclaration *declaration = input_declaration(input, name);
    g_autoptr(GArray) filled = g_array_new(false, false, sizeof(Filled));
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(Line));
    g_autoptr(GHashTable) hidden_rows = g_hash_table_new(NULL, NULL);
    SheetReader reader = {input,
                          declaration ? declaration : table_declaration_new(arena),
                          ARENA_NEW(arena, Source),
                          filled,
                          lines,
                          hidden_rows,
                          0};
    *reader.source = (Source){
        .path = arena_printf(arena, "%s#%s", input->source->path, name), .text = "", .is_sheet = true};
    Grid *grid = grid_new(arena, input->source, GRID_SHEET, name);
    const bool hidden = tree_entry(entry, "state") && strcmp(tree_text(entry, "state"), "visible") != 0;
    if (hidden &&
        skips_hidden(&reader, (Place){source_from_text(arena, reader.source->path, ""), 0, 0}, "sheet"))
        return grid;
    if (!gather(&reader, book, tree_entry(root, "sheetData")) || !lay_out(&reader) || !report_cells(&reader))
        return NULL;
    const Tree *merges = tree_entry(root, "mergeCells");
    for (guint i = 0; i < tree_count(merges); i++)
        merge_range(&reader, tree_text(tree_item(merges, i), "ref"));
    hide_columns(&reader, tree_entry(root, "cols"));
    add_rows(&reader, grid);
    return grid;
}
