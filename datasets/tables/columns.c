#include "datasets/tables/columns.h"

#include "datasets/tables/number.h"

#include <string.h>

static bool read_value(const Dataset *dataset, const Slot *slot, const Item *item, Value *value,
                       Diagnostics *diagnostics) {
    const Type *type = slot->extent.type;
    *value = type->tag == TYPE_STRING ? value_string(item->text) : value_number(0);
    if (type->domain == dataset->boolean)
        value->number = !g_ascii_strcasecmp(item->text, "true");
    else if (type->tag == TYPE_NAMED)
        value->number = dataset_element(dataset, type->domain, item->text)->index;
    else if (type->tag == TYPE_INTEGER && !number_read(item->text, slot->decimals, &value->number))
        return slot->decimals
                   ? diagnose_error(diagnostics, item->place, "'%s' is not a number with at most %u decimals",
                                    item->text, slot->decimals)
                   : diagnose_error(diagnostics, item->place, "'%s' is not a whole number of 64 bits",
                                    item->text);
    return true;
}

static const char *own_identifier(Arena *arena, const Slot *slot) {
    return table_identifier(arena, slot->declared.name.text ? slot->declared.name.text : slot->short_header);
}

// The identifiers that columns of more than one table would have.
static GHashTable *shared_identifiers(Arena *arena, const GPtrArray *tables) {
    g_autoptr(GHashTable) owners = g_hash_table_new(g_str_hash, g_str_equal);
    GHashTable *shared = arena_name_table(arena);
    for (guint t = 0; t < tables->len; t++) {
        const Table *table = tables->pdata[t];
        for (guint i = 0; i < table->slots->len; i++) {
            void *identifier = (void *)own_identifier(arena, table->slots->pdata[i]);
            const Table *owner = g_hash_table_lookup(owners, identifier);
            if (owner && owner != table)
                g_hash_table_add(shared, identifier);
            g_hash_table_insert(owners, identifier, (void *)table);
        }
    }
    return shared;
}

static Column named_column(const Dataset *dataset, GHashTable *shared, const Slot *slot) {
    Arena *arena = dataset->arena;
    const ColumnDeclaration *declared = &slot->declared;
    const char *name = declared->name.text ? declared->name.text : slot->header;
    const char *identifier = own_identifier(arena, slot);
    if (!declared->name.text && (g_hash_table_contains(shared, identifier) ||
                                 g_hash_table_contains(dataset->domain_names, identifier) ||
                                 g_hash_table_contains(dataset->column_names, identifier) ||
                                 g_hash_table_contains(dataset->column_names, name) ||
                                 g_hash_table_contains(dataset->definitions, identifier)))
        name = identifier =
            table_identifier(arena, arena_printf(arena, "%s %s", slot->table->name, slot->short_header));
    return (Column){
        .name = name,
        .identifier = identifier,
        .path = slot->path,
        .place = slot->place,
        .slot = slot,
        .shape = declared->nested              ? SHAPE_SETS
                 : declared->form == CELL_LIST ? SHAPE_LIST
                                               : SHAPE_RELATION,
        .kind = declared->kind | (declared->form == CELL_ONE ? KIND_FUNCTIONAL : 0U),
        .subject = slot->table->subject && !slot->in_key,
    };
}

// `second` may be NULL. If not, it has an item for each of the slot's.
static bool add_entries(Dataset *dataset, const Slot *slot, const Slot *second, ColumnDraft *draft,
                        Diagnostics *diagnostics) {
    const Slot *key = slot->table->key;
    bool read = true;
    for (uint32_t row = 0, next = 0; row < slot->table->rows; row++) {
        Entry entry = {.empty = true, .place = slot->cells[row]};
        read &= read_value(dataset, key, slot_item(key, row), &entry.key, diagnostics);
        slot->table->keys[row] = entry.key;
        g_array_append_val(draft->entries, entry);
        for (; next < slot->items->len && slot_item(slot, next)->row == row; next++) {
            const Item *item = slot_item(slot, next);
            entry = (Entry){.key = entry.key, .place = item->place};
            read &= read_value(dataset, slot, item, &entry.value, diagnostics);
            Value other = {0};
            if (second) {
                read &= read_value(dataset, second, slot_item(second, next), &other, diagnostics);
                entry.value = value_pair(dataset->arena, entry.value, other);
            }
            g_array_append_val(draft->entries, entry);
            if (draft->column.spellings)
                g_hash_table_insert(draft->column.spellings,
                                    arena_copy(dataset->arena, &entry.value.number, sizeof(int64_t)),
                                    (void *)item->text);
        }
    }
    return read;
}

static bool add_column(Dataset *dataset, GHashTable *shared, const Slot *slot, const Slot *second,
                       Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(Entry));
    ColumnDraft draft = {named_column(dataset, shared, slot), slot->table->key->extent, slot->extent, false,
                         entries};
    if (second)
        draft.value = (Extent){.type = type_pair(arena, slot->extent.type, second->extent.type)};
    if (slot->decimals)
        draft.column.spellings = arena_adopt(arena, g_hash_table_new(g_int64_hash, g_int64_equal),
                                             (GDestroyNotify)g_hash_table_unref);
    if (slot->loose)
        draft.column.loose_type = type_relation(arena, draft.key.type, type_new(arena, TYPE_UNKNOWN));
    if (slot->loose && slot->table->subject)
        diagnose_warning(
            diagnostics, slot->place,
            "'%s' is empty and has no type, so it has no mutants; declare its type in the project",
            slot->header);
    return add_entries(dataset, slot, second, &draft, diagnostics) &&
           column_build(dataset, &draft, diagnostics);
}

bool columns_add(Dataset *dataset, const GPtrArray *tables, Diagnostics *diagnostics) {
    GHashTable *shared = shared_identifiers(dataset->arena, tables);
    bool added = true;
    for (guint t = 0; t < tables->len; t++) {
        const Table *table = tables->pdata[t];
        for (guint i = 0; i < table->slots->len; i++) {
            const Slot *slot = table->slots->pdata[i];
            const bool paired =
                i + 1 < table->slots->len && ((const Slot *)table->slots->pdata[i + 1])->declared.is_second;
            added &= add_column(dataset, shared, slot, paired ? table->slots->pdata[++i] : NULL, diagnostics);
        }
    }
    return added;
}

const Source *column_source(const Column *column) {
    return column->slot ? column->slot->table->grid->source : column->literal.source;
}
