#include "datasets/formats/rewrite.h"

#include "datasets/tables/columns.h"

#include <string.h>

typedef struct Patch {
    uint32_t offset;
    uint32_t length;
    const char *text;
} Patch;

typedef struct Rewriter {
    Arena *arena;
    const Dataset *dataset;
    const Source *source;
    const Mutant *mutant;
    GArray *patches;
} Rewriter;

const char *rewrite_obstacle(const Column *column) {
    const Slot *slot = column->slot;
    if (column->signal)
        return "a history cannot be written";
    if (!slot)
        return NULL;
    if (slot->table->grid->origin != GRID_TEXT)
        return "only delimited text and B machines can be written";
    const GPtrArray *declared = slot->table->declaration->columns;
    for (guint i = 0; slot->declared.pattern && i < declared->len; i++) {
        const ColumnDeclaration *other = declared->pdata[i];
        if (other->pattern && (other->ignored || !pattern_keeps_all(other->pattern)))
            return "a 'pattern' leaves out text that would be lost";
    }
    return slot->declared.where.text ? "a column that is chosen by 'where' cannot be written" : NULL;
}

bool mutant_changes_source(const Mutant *mutant, const Source *source) {
    for (uint32_t i = 0; i < mutant->count; i++)
        if (column_source(mutant->edits[i].column) == source)
            return true;
    return false;
}

static const Edit *edit_of(const Mutant *mutant, const Column *column, uint32_t key) {
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        if (edit->column == column && edit->key == key)
            return edit;
    return NULL;
}

static void add_patch(const Rewriter *rewriter, uint32_t offset, uint32_t length, const GString *text) {
    const Patch patch = {offset, length, arena_text(rewriter->arena, text->str, text->len)};
    g_array_append_val(rewriter->patches, patch);
}

static void append_cell(const Rewriter *rewriter, GString *out, const Column *column, const char *key,
                        Cell cell) {
    const char *brackets = shape_is_ordered(column->shape) ? "[]" : "{}";
    const bool nested = column->shape != SHAPE_RELATION && column->shape != SHAPE_SCALAR;
    if (nested && key)
        g_string_append_printf(out, "%s%s |-> ", out->len > 1 ? ", " : "", key);
    g_string_append_len(out, brackets, nested);
    for (uint32_t i = 0; i < cell.count; i++) {
        g_string_append(out, (nested ? i > 0 : out->len > 1) ? ", " : "");
        const char *value =
            value_literal(rewriter->arena, column->value_type, column->values.items[cell.items[i]]);
        g_string_append(out,
                        key && !nested ? arena_printf(rewriter->arena, "(%s |-> %s)", key, value) : value);
    }
    g_string_append_len(out, brackets + 1, nested);
}

static void rewrite_constant(const Rewriter *rewriter, const Column *column) {
    const bool keyed = shape_is_keyed(column->shape);
    g_autoptr(GString) out = g_string_new(keyed ? "{" : "");
    for (uint32_t key = 0; key < column->keys.count; key++) {
        const Edit *edit = edit_of(rewriter->mutant, column, key);
        const Cell cell = edit ? edit_as_written(rewriter->arena, edit) : column->written[key];
        if (cell.count || !keyed || bits_has(column->kept, key))
            append_cell(rewriter, out, column,
                        keyed ? value_literal(rewriter->arena, column->key_type, column->keys.items[key])
                              : NULL,
                        cell);
    }
    add_patch(rewriter, column->literal.offset, column->literal.length,
              g_string_append(out, keyed ? "}" : ""));
}

static const char *quoted(Arena *arena, const char *text, char delimiter) {
    if (!strchr(text, delimiter) && !strpbrk(text, "\"\n"))
        return text;
    g_autoptr(GString) out = g_string_new(text);
    g_string_replace(out, "\"", "\"\"", 0);
    return arena_printf(arena, "\"%s\"", out->str);
}

static const char *separator_of(const Slot *slot, const char *old) {
    return slot->declared.separator ? slot->declared.separator
           : slot->spaced           ? " "
           : strchr(old, ';')       ? ";"
                                    : ", ";
}

static const Column *column_of(const Rewriter *rewriter, const Slot *slot) {
    for (guint i = 0; i < rewriter->dataset->columns->len; i++)
        if (dataset_column(rewriter->dataset, i)->slot == slot)
            return dataset_column(rewriter->dataset, i);
    return NULL;
}

// The cell holds the values of every column that has a pattern for this header.
static const char *cell_text(const Rewriter *rewriter, const Edit *edited, const char *old) {
    const Table *table = edited->column->slot->table;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint s = 0; s < table->slots->len; s++) {
        const Slot *slot = table->slots->pdata[s];
        if (slot->position != edited->column->slot->position)
            continue;
        const Column *column = column_of(rewriter, slot);
        const uint32_t key = value_find(column->keys, edited->column->keys.items[edited->key]);
        const Edit *edit = edit_of(rewriter->mutant, column, key);
        const Cell cell = edit ? edit_as_written(rewriter->arena, edit) : column->written[key];
        for (uint32_t i = 0; i < cell.count; i++) {
            const char *value = column_value_text(rewriter->arena, column, cell.items[i]);
            g_string_append(text, text->len ? separator_of(slot, old) : "");
            g_string_append(text, slot->declared.pattern
                                      ? pattern_fill(rewriter->arena, slot->declared.pattern, value)
                                      : value);
        }
    }
    return text->len
               ? quoted(rewriter->arena, arena_string(rewriter->arena, text->str), table->grid->delimiter)
               : "-";
}

// `old` is NULL for a key that had no row. Of several rows with one key, the first takes the whole cell.
static void append_row(const Rewriter *rewriter, GString *out, const Edit *of_row, const Row *old,
                       bool first) {
    const Table *table = of_row->column->slot->table;
    const Mutant *mutant = rewriter->mutant;
    for (uint32_t position = 0; position < MAX(table->width, old ? old->count : 0); position++) {
        const Field field = old && position < old->count ? old->fields[position] : (Field){.text = ""};
        const char *text =
            arena_text(rewriter->arena, rewriter->source->text + field.place.offset, field.place.length);
        if (!old && position == table->key->position)
            text = quoted(rewriter->arena, column_key_text(rewriter->arena, of_row->column, of_row->key),
                          table->grid->delimiter);
        for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
            if (edit->column->slot && edit->column->slot->table == table &&
                edit->column->slot->position == position &&
                value_equal(edit->column->keys.items[edit->key], of_row->column->keys.items[of_row->key]))
                text = first ? cell_text(rewriter, edit, field.text) : "-";
        g_string_append_len(out, &table->grid->delimiter, position > 0);
        g_string_append(out, text);
    }
}

static void rewrite_rows(const Rewriter *rewriter, const Edit *edit) {
    const Table *table = edit->column->slot->table;
    const Source *source = rewriter->source;
    bool found = false;
    for (uint32_t i = 0; i < table->rows; i++) {
        if (!value_equal(table->keys[i], edit->column->keys.items[edit->key]))
            continue;
        const Row *row = table->lines[i];
        const Place span = place_join(row->fields->place, row->fields[row->count - 1].place);
        g_autoptr(GString) out = g_string_new(NULL);
        append_row(rewriter, out, edit, row, !found);
        add_patch(rewriter, span.offset, span.length, out);
        found = true;
    }
    if (found)
        return;
    g_autoptr(GString) out =
        g_string_new(table->last_row || !g_str_has_suffix(source->text, "\n") ? "\n" : "");
    append_row(rewriter, out, edit, NULL, true);
    if (table->last_row && table->rows) { // above the notes
        const Row *last = table->lines[table->rows - 1];
        add_patch(rewriter, row_field(last, last->count).place.offset, 0, out);
        return;
    }
    add_patch(rewriter, source->length, 0, g_string_append_c(out, '\n'));
}

static int patch_order(const void *a, const void *b) {
    const Patch *left = a;
    const Patch *right = b;
    return left->offset != right->offset ? left->offset < right->offset ? -1 : 1
                                         : strcmp(left->text, right->text);
}

const char *source_rewritten(Arena *arena, const Dataset *dataset, const Source *source,
                             const Mutant *mutant) {
    const Rewriter rewriter = {arena, dataset, source, mutant, arena_vector(arena, sizeof(Patch))};
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        if (column_source(edit->column) == source && edit->column->slot)
            rewrite_rows(&rewriter, edit);
        else if (column_source(edit->column) == source)
            rewrite_constant(&rewriter, edit->column);
    }
    // Edits of one row, or of one constant, have made the same patch.
    g_array_sort(rewriter.patches, patch_order);
    g_autoptr(GString) out = g_string_new(NULL);
    uint32_t copied = 0;
    for (guint i = 0; i < rewriter.patches->len; i++) {
        const Patch *patch = &g_array_index(rewriter.patches, Patch, i);
        if (patch->offset < copied || (i && !patch_order(patch - 1, patch)))
            continue;
        g_string_append(g_string_append_len(out, source->text + copied, patch->offset - copied), patch->text);
        copied = patch->offset + patch->length;
    }
    return arena_string(arena, g_string_append(out, source->text + copied)->str);
}
