#include "datasets/tables/table.h"

#include <string.h>

typedef struct TableReader {
    Arena *arena;
    Diagnostics *diagnostics;
    const Grid *grid;
    Table *table;
    Slot **by_position; // NULL where the header is blank
} TableReader;

const char *table_identifier(Arena *arena, const char *text) {
    g_autoptr(GString) name = g_string_new(NULL);
    for (bool gap = false; *text; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        const bool kept = g_unichar_isalnum(character) || g_unichar_ismark(character) || character == '_';
        if (kept && gap && name->len)
            g_string_append_c(name, '_');
        if (kept)
            g_string_append_unichar(name, character);
        gap = !kept;
    }
    if (strspn(name->str, "0123456789") == name->len)
        g_string_prepend(name, "column_");
    return arena_string(arena, name->str);
}

static const char *tidy(const TableReader *reader, const char *text) {
    return text_tidy(reader->arena, text, strlen(text));
}

static void read_header(TableReader *reader) {
    const Row *header = &g_array_index(reader->grid->rows, Row, 0);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    reader->table->width = header->count;
    reader->by_position = ARENA_ARRAY(reader->arena, Slot *, header->count);
    for (uint32_t i = 0; i < header->count; i++) {
        const char *text = tidy(reader, header->fields[i].text);
        if (!*text)
            continue;
        if (!g_hash_table_add(seen, (void *)text))
            diagnose_error(reader->diagnostics, header->fields[i].place,
                           "two columns have the header '%s'; rename one", text);
        Slot *slot = ARENA_NEW(reader->arena, Slot);
        *slot = (Slot){.table = reader->table,
                       .header = text,
                       .position = i,
                       .place = header->fields[i].place,
                       .items = arena_vector(reader->arena, sizeof(Item)),
                       .cells = ARENA_ARRAY(reader->arena, Place, reader->table->rows)};
        reader->by_position[i] = slot;
        g_ptr_array_add(reader->table->slots, slot);
    }
}

// The header as written, or else one that differs only in case and punctuation.
static Slot *find_slot(const TableReader *reader, Named header) {
    const GPtrArray *slots = reader->table->slots;
    Nearest nearest = {.wanted = header.text};
    Slot *alike = NULL;
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = slots->pdata[i];
        if (!strcmp(slot->header, header.text))
            return slot;
        if (!alike && !g_ascii_strcasecmp(table_identifier(reader->arena, slot->header),
                                          table_identifier(reader->arena, header.text)))
            alike = slot;
        nearest_offer(&nearest, slot->header);
    }
    if (!alike)
        diagnose_error(reader->diagnostics, header.place, "%s has no column headed '%s'%s",
                       reader->grid->source->path, header.text, nearest_hint(&nearest, reader->arena));
    return alike;
}

static bool apply_declaration(const TableReader *reader, const TableDeclaration *declaration) {
    Table *table = reader->table;
    table->key = declaration && declaration->key.header.text ? find_slot(reader, declaration->key.header)
                                                             : table->slots->pdata[0];
    if (!table->key)
        return false;
    g_ptr_array_remove(table->slots, table->key);
    if (declaration)
        table->key->declared = declaration->key;
    for (guint i = 0; declaration && i < declaration->columns->len; i++) {
        const ColumnDeclaration *column = declaration->columns->pdata[i];
        Slot *slot = find_slot(reader, column->header);
        if (slot && slot->declared.name.text)
            diagnose_error(reader->diagnostics, column->name.place, "'%s' is declared already, as '%s'",
                           slot->header, slot->declared.name.text);
        else if (slot)
            slot->declared = *column;
    }
    for (guint i = table->slots->len; i > 0; i--)
        if (((const Slot *)table->slots->pdata[i - 1])->declared.ignored)
            g_ptr_array_remove_index(table->slots, i - 1);
    return true;
}

// Word processors turn a lone hyphen into a dash.
static bool means_empty(const char *text) {
    return !*text || !strcmp(text, "-") || !strcmp(text, "–") || !strcmp(text, "—");
}

static void add_item(Slot *slot, const char *text, Place *rest, uint32_t row) {
    if (means_empty(text))
        return;
    const char *start = rest->source->text + rest->offset;
    const char *found = g_strstr_len(start, rest->length, text);
    Item item = {text, *rest, row};
    if (found) {
        const uint32_t used = (uint32_t)((size_t)(found - start) + strlen(text));
        item.place = (Place){rest->source, rest->offset + (uint32_t)(found - start), (uint32_t)strlen(text)};
        *rest = (Place){rest->source, rest->offset + used, rest->length - used};
    }
    g_array_append_val(slot->items, item);
}

static void read_cell(const TableReader *reader, Slot *slot, Field field, uint32_t row) {
    const ColumnDeclaration *declared = &slot->declared;
    const bool is_text_or_decimal = declared->decimals || !g_strcmp0(declared->type.text, "STRING");
    slot->cells[row] = field.place;
    if (slot == reader->table->key || (declared->form == CELL_ONE && is_text_or_decimal)) {
        add_item(slot, tidy(reader, field.text), &field.place, row);
        return;
    }
    g_auto(GStrv) parts = declared->separator ? g_strsplit(field.text, declared->separator, -1)
                                              : g_strsplit_set(field.text, ",;\n", -1);
    for (char **part = parts; *part; part++)
        add_item(slot, tidy(reader, *part), &field.place, row);
}

static bool read_row(const TableReader *reader, const Row *row, uint32_t number) {
    const Place last = row->fields[row->count - 1].place;
    const Field missing = {"", {last.source, last.offset + last.length, 0}};
    bool cut_short = false;
    for (uint32_t i = 0; i < MAX(row->count, reader->table->width); i++) {
        Slot *slot = i < reader->table->width ? reader->by_position[i] : NULL;
        const Field field = i < row->count ? row->fields[i] : missing;
        cut_short |= slot && i >= row->count;
        if (slot)
            read_cell(reader, slot, field, number);
        else if (*tidy(reader, field.text))
            return diagnose_error(
                reader->diagnostics, field.place,
                "this cell is under no header; add one, or quote a list that holds the delimiter");
    }
    if (cut_short)
        diagnose_warning(reader->diagnostics, missing.place,
                         "this row has %u cells and the header %u; the rest are read as empty", row->count,
                         reader->table->width);
    const Slot *key = reader->table->key;
    return key->items->len > number ||
           diagnose_error(reader->diagnostics, key->cells[number],
                          "this row has no '%s'; every row needs its key", key->header);
}

static void check_keys(const TableReader *reader, const TableDeclaration *declaration) {
    const Slot *key = reader->table->key;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < key->items->len; i++) {
        const Item *item = slot_item(key, i);
        const Item *earlier = g_hash_table_lookup(seen, item->text);
        g_hash_table_insert(seen, (void *)item->text, (void *)item);
        if (!earlier)
            continue;
        if (declaration)
            diagnose_error(reader->diagnostics, item->place,
                           "'%s' has a second row; remove one, or declare 'merge: true' for the table",
                           item->text);
        else
            diagnose_warning(reader->diagnostics, item->place,
                             "'%s' has a second row; rows with one key are read as one", item->text);
        diagnose_note(reader->diagnostics, earlier->place, "the other row is here");
        if (!declaration)
            return;
    }
}

static const char *file_stem(Arena *arena, const char *path) {
    char *name = arena_adopt(arena, g_path_get_basename(path), g_free);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return arena_adopt(arena, g_utf8_make_valid(name, -1), g_free);
}

Table *table_read(Arena *arena, const Grid *grid, const TableDeclaration *declaration,
                  Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    Table *table = ARENA_NEW(arena, Table);
    *table = (Table){.name = file_stem(arena, grid->source->path),
                     .grid = grid,
                     .rows = grid->rows->len - 1,
                     .keys = ARENA_ARRAY(arena, Value, grid->rows->len),
                     .slots = arena_list(arena)};
    TableReader reader = {.arena = arena, .diagnostics = diagnostics, .grid = grid, .table = table};
    read_header(&reader);
    if (!apply_declaration(&reader, declaration))
        return NULL;
    for (uint32_t row = 0; row < table->rows; row++)
        if (!read_row(&reader, &g_array_index(grid->rows, Row, row + 1), row))
            return NULL;
    if (!declaration || !declaration->merge)
        check_keys(&reader, declaration);
    return diagnostics_errors(diagnostics) == errors ? table : NULL;
}
