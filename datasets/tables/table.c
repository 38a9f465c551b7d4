#include "datasets/tables/table.h"

#include "datasets/tables/cells.h"
#include "datasets/tables/header.h"
#include "datasets/tables/rows.h"

#include <string.h>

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

Slot *slot_new(const TableReader *reader, const char *header, uint32_t position, Place place) {
    Slot *slot = ARENA_NEW(reader->arena, Slot);
    *slot = (Slot){.table = reader->table,
                   .header = header,
                   .short_header = header,
                   .path = arena_printf(reader->arena, "%s>%s", reader->table->name, header),
                   .position = position,
                   .span = 1,
                   .place = place,
                   .items = arena_vector(reader->arena, sizeof(Item))};
    return slot;
}

static char *plain_name(Arena *arena, const char *text) {
    return arena_adopt(arena, g_utf8_casefold(table_identifier(arena, text), -1), g_free);
}

// 3 for the header as written, 2 for one that differs in case and punctuation, 1 for the end of its path.
static int likeness(Arena *arena, const char *header, const char *wanted) {
    if (!strcmp(header, wanted))
        return 3;
    const char *plain = plain_name(arena, wanted);
    for (const char *rest = header; rest; rest = strchr(rest + 1, '>'))
        if (!strcmp(plain_name(arena, rest), plain))
            return rest == header ? 2 : 1;
    return 0;
}

static Slot *find_slot(const TableReader *reader, const GPtrArray *slots, Named header) {
    Nearest nearest = {.wanted = header.text};
    Slot *best = NULL;
    const Slot *rival = NULL;
    int best_likeness = 0;
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = slots->pdata[i];
        const int like = likeness(reader->arena, slot->header, header.text);
        if (like > best_likeness) {
            best = slot;
            best_likeness = like;
            rival = NULL;
        } else if (like && like == best_likeness) {
            rival = slot;
        }
        nearest_offer(&nearest, slot->short_header);
    }
    if (rival)
        diagnose_error(reader->diagnostics, header.place,
                       "'%s' could be '%s' or '%s'; give the one that is meant", header.text, best->header,
                       rival->header);
    else if (!best)
        diagnose_error(reader->diagnostics, header.place, "%s has no column headed '%s'%s",
                       reader->table->grid->source->path, header.text, nearest_hint(&nearest, reader->arena));
    return rival ? NULL : best;
}

// The columns of a key of several stay columns, so that rules can take the key apart.
static GPtrArray *choose_key(const TableReader *reader) {
    Table *table = reader->table;
    const GArray *headers = table->declaration->key_headers;
    GPtrArray *parts = arena_list(reader->arena);
    for (guint i = 0; i < MAX(headers->len, 1); i++) {
        Slot *part = headers->len ? find_slot(reader, table->slots, g_array_index(headers, Named, i))
                                  : table->slots->pdata[0];
        if (!part)
            return NULL;
        part->in_key = true;
        g_ptr_array_add(parts, part);
    }
    const Slot *first = parts->pdata[0];
    table->key =
        parts->len == 1 ? parts->pdata[0] : slot_new(reader, table->name, first->position, first->place);
    table->key->declared = table->declaration->key;
    table->row_name = table->grid->origin == GRID_RECORDS ? table->name : table->key->short_header;
    g_ptr_array_remove(table->slots, table->key);
    return parts;
}

static bool takes_part(const ColumnDeclaration *column) {
    return column->pattern || column->where.text;
}

// Columns that each take a part of one header's items get a slot each.
static void declare_column(const TableReader *reader, const GPtrArray *headed,
                           const ColumnDeclaration *column) {
    Slot *slot = find_slot(reader, headed, column->header);
    if (!slot)
        return;
    if (slot->declared.name.text && !(takes_part(column) && takes_part(&slot->declared))) {
        diagnose_error(
            reader->diagnostics, column->name.place,
            "'%s' is declared already, as '%s'; columns share a header only by 'pattern' or 'where'",
            slot->header, slot->declared.name.text);
        return;
    }
    if (slot->declared.name.text) {
        GPtrArray *slots = reader->table->slots;
        guint after = slots->len;
        while (((const Slot *)slots->pdata[after - 1])->position != slot->position)
            after--;
        slot = arena_copy(reader->arena, slot, sizeof *slot);
        slot->items = arena_vector(reader->arena, sizeof(Item));
        g_ptr_array_insert(slots, (gint)after, slot);
    }
    slot->declared = *column;
    if (takes_part(column)) {
        slot->path =
            arena_printf(reader->arena, "%s>%s>%s", reader->table->name, slot->header, column->name.text);
        slot->short_header = column->name.text;
    }
}

// Whether an item is for this column; if so, its text becomes the value that the pattern finds in it.
static bool takes_item(const TableReader *reader, const Slot *slot, const Slot *where, Item *item) {
    const Row *row = reader->table->lines[item->row];
    if (where &&
        strcmp(cell_plain(reader->arena, row_field(row, where->position).text), slot->declared.equals) != 0)
        return false;
    item->text = slot->declared.pattern ? pattern_match(reader->arena, slot->declared.pattern, item->text)
                                        : item->text;
    return item->text != NULL;
}

// Deals the items under one header out to the slots from `first` to before `end`. None may be left over.
static void share_items(const TableReader *reader, const GPtrArray *headed, guint first, guint end) {
    Slot **slots = (Slot **)reader->table->slots->pdata;
    const GArray *items = slots[first]->items;
    g_autofree bool *taken = g_new0(bool, items->len + 1);
    for (guint s = first; s < end; s++) {
        const Named condition = slots[s]->declared.where;
        Slot *where = condition.text ? find_slot(reader, headed, condition) : NULL;
        if (condition.text && !where)
            return;
        if (where && !where->declared.name.text)
            where->declared.ignored = true;
        slots[s]->cells = slots[first]->cells;
        slots[s]->spaced = slots[first]->spaced;
        slots[s]->items = arena_vector(reader->arena, sizeof(Item));
        for (guint i = 0; i < items->len; i++) {
            Item item = g_array_index(items, Item, i);
            if (takes_item(reader, slots[s], where, &item)) {
                g_array_append_val(slots[s]->items, item);
                taken[i] = true;
            }
        }
    }
    for (guint i = 0; i < items->len; i++)
        if (!taken[i])
            diagnose_error(
                reader->diagnostics, g_array_index(items, Item, i).place,
                "no column's 'pattern' or 'where' takes '%s'; add one, with 'ignore: true' to leave it out",
                g_array_index(items, Item, i).text);
}

static void read_columns(const TableReader *reader, const GPtrArray *headed) {
    Table *table = reader->table;
    GPtrArray *slots = table->slots;
    bool only_declared = false;
    for (guint i = 0; i < table->declaration->columns->len; i++) {
        const ColumnDeclaration *column = table->declaration->columns->pdata[i];
        only_declared |= column->is_path || (table->declaration->records.text && !column->ignored);
    }
    for (guint first = 0, end = 0; first < slots->len; first = end) {
        Slot *slot = slots->pdata[first];
        while (end < slots->len && ((const Slot *)slots->pdata[end])->position == slot->position)
            end++;
        slot->declared.ignored |= only_declared && !slot->declared.name.text && !slot->in_key;
        if (!slot->declared.ignored || takes_part(&slot->declared))
            cells_read(reader, slot);
        if (takes_part(&slot->declared))
            share_items(reader, headed, first, end);
    }
    for (guint i = slots->len; i > 0; i--)
        if (((const Slot *)slots->pdata[i - 1])->declared.ignored)
            g_ptr_array_remove_index(slots, i - 1);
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
    *table = (Table){.name = grid->name ? grid->name : file_stem(arena, grid->source->path),
                     .grid = grid,
                     .declaration = declaration ? declaration : table_declaration_new(arena),
                     .lines = ARENA_ARRAY(arena, const Row *, grid->rows->len),
                     .keys = ARENA_ARRAY(arena, Value, grid->rows->len),
                     .slots = arena_list(arena)};
    const TableReader reader = {arena, diagnostics, table};
    const GPtrArray *key_parts = header_read(&reader) ? choose_key(&reader) : NULL;
    if (!key_parts)
        return NULL;
    g_autoptr(GPtrArray) headed = g_ptr_array_copy(table->slots, NULL, NULL);
    for (guint i = 0; i < table->declaration->columns->len; i++)
        declare_column(&reader, headed, table->declaration->columns->pdata[i]);
    if (!rows_read(&reader, key_parts, declaration != NULL))
        return NULL;
    read_columns(&reader, headed);
    return diagnostics_errors(diagnostics) == errors ? table : NULL;
}
