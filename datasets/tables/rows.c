#include "datasets/tables/rows.h"

#include "datasets/tables/cells.h"

#include <string.h>

enum { WORDS_OF_A_NOTE = 3 };

typedef struct RowReader {
    const TableReader *reader;
    const GPtrArray *parts;
    const char **above; // the text of each part in the last row
    bool *headed;       // for each position
    GHashTable *keys;   // the first row of each
    bool strict;
    bool merged; // two rows of one key have been warned of
} RowReader;

static const char *text_at(const TableReader *reader, const Row *row, uint32_t position) {
    return cell_plain(reader->arena, row_field(row, position).text);
}

// The only cell of a row that holds something, or NULL.
static const Field *lone_field(const TableReader *reader, const Row *row) {
    const Field *lone = NULL;
    for (uint32_t i = 0; i < row->count; i++) {
        if ((row_join(row, i) & JOIN_LEFT) || !*text_at(reader, row, i))
            continue;
        if (lone)
            return NULL;
        lone = &row->fields[i];
    }
    return lone;
}

// A sentence, as opposed to a name or a list of names.
static bool is_prose(const char *text) {
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    unsigned plain = 0;
    for (char **word = words; *word; word++)
        plain += g_unichar_islower(g_utf8_get_char(*word)) && !strpbrk(*word, "0123456789");
    return plain && g_strv_length(words) >= WORDS_OF_A_NOTE;
}

static bool is_total(const char *key) {
    g_autofree char *plain = g_utf8_casefold(key, -1);
    return g_strv_contains(
        (const char *const[]){"total", "totals", "total:", "sum", "summe", "grand total", NULL}, plain);
}

// Directly below the rows, only what cannot be a key is a note. After a blank row, any lone sentence is.
static bool is_note(const TableReader *reader, const Row *row, bool apart) {
    const Field *lone = lone_field(reader, row);
    const char *text = lone ? cell_plain(reader->arena, lone->text) : "";
    const bool marked =
        g_str_has_prefix(text, "# ") || g_str_has_prefix(text, "```") || g_str_has_prefix(text, "* ");
    return marked || (apart && (is_prose(text) || strstr(text, ": ") || g_str_has_suffix(text, ":"))) ||
           is_total(text_at(reader, row, reader->table->key->position));
}

// The index after the last row of the table.
static uint32_t find_end(const TableReader *reader, uint32_t start) {
    Table *table = reader->table;
    const Grid *grid = table->grid;
    uint32_t end = grid->rows->len;
    table->last_row = table->declaration->last_row;
    while (table->last_row && end > start && grid_row(grid, end - 1)->number > table->last_row)
        end--;
    // A row that is added to the table would otherwise push its last one out.
    if (end < grid->rows->len && grid_row(grid, end)->number == table->last_row + 1 &&
        !is_note(reader, grid_row(grid, end), true))
        diagnose_warning(
            reader->diagnostics, grid_row(grid, end)->fields->place,
            "this is left out, as it follows the 'last' row; correct that, or put a blank row above this");
    if (table->last_row || grid->origin == GRID_RECORDS)
        return end;
    for (uint32_t i = end; i > start + 1 && is_note(reader, grid_row(grid, i - 1), true); i--) {
        const Row *row = grid_row(grid, i - 1);
        if (row->number > grid_row(grid, i - 2)->number + 1 || (end == i && is_note(reader, row, false)))
            end = i - 1;
    }
    if (end < grid->rows->len) {
        const Row *note = grid_row(grid, end);
        table->last_row = grid_row(grid, end - 1)->number;
        diagnose_warning(
            reader->diagnostics, (lone_field(reader, note) ? lone_field(reader, note) : note->fields)->place,
            "the table is taken to end above this; declare 'last: %u' to confirm that, or a later row",
            table->last_row);
    }
    return end;
}

// As a printed table has it at the top of each page.
static bool repeats_header(const Table *table, const Row *row) {
    for (uint32_t i = 0; i < table->grid->rows->len && grid_row(table->grid, i)->number <= table->header_last;
         i++) {
        const Row *header = grid_row(table->grid, i);
        bool same = header->number >= table->header_first && table->width > 1 && !row->lists;
        for (uint32_t position = 0; same && position < MAX(header->count, row->count); position++)
            same = !strcmp(row_field(header, position).text, row_field(row, position).text);
        if (same)
            return true;
    }
    return false;
}

static bool is_heading(const TableReader *reader, const Row *row) {
    const Field *lone =
        row_join(row, reader->table->key->position + 1) & JOIN_LEFT ? lone_field(reader, row) : NULL;
    if (lone)
        diagnose_warning(reader->diagnostics, lone->place,
                         "this cell is merged across the row, so it is left out as a heading");
    return lone != NULL;
}

static bool check_width(const RowReader *rows, const Row *row) {
    const TableReader *reader = rows->reader;
    bool cut_short = false;
    for (uint32_t i = 0; i < MAX(row->count, reader->table->width); i++) {
        const bool headed = i < reader->table->width && rows->headed[i];
        cut_short |= headed && i >= row->count;
        if (!headed && *text_at(reader, row, i))
            return diagnose_error(
                reader->diagnostics, row->fields[i].place,
                "this cell is under no header; add one, quote a list that holds the delimiter, or "
                "declare the rows of the 'header'");
    }
    if (cut_short)
        diagnose_warning(reader->diagnostics, row_field(row, row->count).place,
                         "this row has %u cells and the header %u; the rest are read as empty", row->count,
                         reader->table->width);
    return true;
}

static bool may_continue(const RowReader *rows, const Row *row, const Slot *part) {
    Table *table = rows->reader->table;
    const Answer answer = table->declaration->continued;
    const Place place = row_field(row, part->position).place;
    if (row_field(row, part->position).omitted)
        return diagnose_error(rows->reader->diagnostics, place,
                              "this row's key is struck out or hidden, but the row is not; make them agree");
    const bool follows = table->rows && !row->lists && answer != ANSWER_NO;
    if (!follows || (answer == ANSWER_OPEN && table->lines[table->rows - 1]->number + 1 < row->number))
        return diagnose_error(
            rows->reader->diagnostics, place, "this %s has no '%s'; every row needs its key%s",
            row->lists ? "record" : "row", part->header,
            follows ? ", or declare 'continued: true', or the 'last' row of the table" : "");
    if (answer == ANSWER_OPEN && !table->continued)
        diagnose_warning(
            rows->reader->diagnostics, place,
            "rows without a '%s' are read as continuing the row above; declare 'continued: true' to "
            "confirm that, or 'false' to refuse them",
            part->header);
    table->continued = true;
    return true;
}

static void check_repeat(RowReader *rows, const Item *key) {
    const TableReader *reader = rows->reader;
    const Item *earlier = g_hash_table_lookup(rows->keys, key->text);
    g_hash_table_insert(rows->keys, (void *)key->text, arena_copy(reader->arena, key, sizeof *key));
    reader->table->merged |= earlier != NULL;
    if (!earlier || reader->table->declaration->merge || rows->merged)
        return;
    if (rows->strict)
        diagnose_error(
            reader->diagnostics, key->place,
            "'%s' has a second row; remove one, or declare 'merge: true' or another 'key' for the table",
            key->text);
    else
        diagnose_warning(
            reader->diagnostics, key->place,
            "'%s' has a second row; rows with one key are read as one, unless another 'key' is declared",
            key->text);
    diagnose_note(reader->diagnostics, earlier->place, "the other row is here");
    rows->merged = !rows->strict;
}

// A key of several columns is their texts with a / between them.
static bool add_row(RowReader *rows, const Row *row) {
    const TableReader *reader = rows->reader;
    Table *table = reader->table;
    Item key = {NULL, row_field(row, table->key->position).place, table->rows};
    bool continues = true;
    for (guint i = 0; i < rows->parts->len; i++) {
        const Slot *part = rows->parts->pdata[i];
        const char *text = text_at(reader, row, part->position);
        if (row->lists && row->lists[part->position].count > 1)
            return diagnose_error(reader->diagnostics, row->lists[part->position].fields[1].place,
                                  "this record has a second '%s'; a key needs one value", part->header);
        if (!cell_means_empty(text))
            rows->above[i] = text;
        else if (!may_continue(rows, row, part))
            return false;
        continues &= cell_means_empty(text) || (row_join(row, part->position) & JOIN_ABOVE);
        key.text = i ? arena_printf(reader->arena, "%s/%s", key.text, rows->above[i]) : rows->above[i];
    }
    if (!continues)
        check_repeat(rows, &key);
    g_array_append_val(table->key->items, key);
    table->lines[table->rows++] = row;
    return true;
}

static void mark_headed(const RowReader *rows, const Slot *slot) {
    for (uint32_t i = 0; i < slot->span; i++)
        rows->headed[slot->position + i] = true;
}

bool rows_read(const TableReader *reader, const GPtrArray *parts, bool strict) {
    const Table *table = reader->table;
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    RowReader rows = {reader,
                      parts,
                      ARENA_ARRAY(reader->arena, const char *, parts->len),
                      ARENA_ARRAY(reader->arena, bool, table->width),
                      keys,
                      strict,
                      false};
    mark_headed(&rows, table->key);
    for (guint i = 0; i < table->slots->len; i++)
        mark_headed(&rows, table->slots->pdata[i]);
    uint32_t start = 0;
    while (start < table->grid->rows->len && grid_row(table->grid, start)->number <= table->header_last)
        start++;
    for (uint32_t i = start, end = find_end(reader, start); i < end; i++) {
        const Row *row = grid_row(table->grid, i);
        if (!repeats_header(table, row) && !is_heading(reader, row) &&
            !(check_width(&rows, row) && add_row(&rows, row)))
            return false;
    }
    return true;
}
