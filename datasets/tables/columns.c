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
        value->number = ((const Element *)g_hash_table_lookup(dataset->element_names, item->text))->index;
    else if (type->tag == TYPE_INTEGER && !number_read(item->text, slot->decimals, &value->number))
        return slot->decimals
                   ? diagnose_error(diagnostics, item->place, "'%s' is not a number with at most %u decimals",
                                    item->text, slot->decimals)
                   : diagnose_error(diagnostics, item->place, "'%s' is not a whole number of 64 bits",
                                    item->text);
    return true;
}

static bool is_ambiguous(const Dataset *dataset, const GPtrArray *tables, const Slot *slot,
                         const char *identifier) {
    for (guint t = 0; t < tables->len; t++) {
        const Table *table = tables->pdata[t];
        for (guint i = 0; table != slot->table && i < table->slots->len; i++) {
            const Slot *other = table->slots->pdata[i];
            if (!strcmp(identifier,
                        table_identifier(dataset->arena, other->declared.name.text ? other->declared.name.text
                                                                                   : other->header)))
                return true;
        }
    }
    return g_hash_table_contains(dataset->domain_names, identifier) ||
           g_hash_table_contains(dataset->column_names, identifier) ||
           g_hash_table_contains(dataset->definitions, identifier);
}

static Column named_column(const Dataset *dataset, const GPtrArray *tables, const Slot *slot) {
    Arena *arena = dataset->arena;
    const char *name = slot->declared.name.text ? slot->declared.name.text : slot->header;
    if (!slot->declared.name.text && is_ambiguous(dataset, tables, slot, table_identifier(arena, name)))
        name = table_identifier(arena, arena_printf(arena, "%s %s", slot->table->name, name));
    return (Column){
        .name = name,
        .identifier = table_identifier(arena, name),
        .path = arena_printf(arena, "%s>%s", slot->table->name, slot->header),
        .place = slot->place,
        .slot = slot,
        .shape = slot->declared.form == CELL_LIST ? SHAPE_LIST : SHAPE_RELATION,
        .kind = slot->declared.kind | (slot->declared.form == CELL_ONE ? KIND_FUNCTIONAL : 0U),
        .subject = slot->table->subject,
    };
}

static bool add_entries(Dataset *dataset, const Slot *slot, ColumnDraft *draft, Diagnostics *diagnostics) {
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
            g_array_append_val(draft->entries, entry);
            if (draft->column.spellings)
                g_hash_table_insert(draft->column.spellings,
                                    arena_copy(dataset->arena, &entry.value.number, sizeof(int64_t)),
                                    (void *)item->text);
        }
    }
    return read;
}

static bool add_column(Dataset *dataset, const GPtrArray *tables, const Slot *slot,
                       Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(Entry));
    ColumnDraft draft = {named_column(dataset, tables, slot), slot->table->key->extent, slot->extent, false,
                         entries};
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
    return add_entries(dataset, slot, &draft, diagnostics) && column_build(dataset, &draft, diagnostics);
}

bool columns_add(Dataset *dataset, const GPtrArray *tables, Diagnostics *diagnostics) {
    bool added = true;
    for (guint t = 0; t < tables->len; t++) {
        const Table *table = tables->pdata[t];
        for (guint i = 0; i < table->slots->len; i++)
            added &= add_column(dataset, tables, table->slots->pdata[i], diagnostics);
    }
    return added;
}
