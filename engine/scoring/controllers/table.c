#include "engine/scoring/controllers/table.h"

#include "engine/describe.h"
#include "gp/faults.h"
#include "reports/document.h"

typedef struct Row {
    Subject subject;
    const Origin *origin;
    const char *route;
    Word *
        *cells; // for each column, the keys that may bear on the route; NULL if the mapping does not read it
} Row;

// Whether a key of a role's relation is the route, or for the sections of points, one of its points.
static bool bears(const Row *row, Role role, const char *key) {
    if (role != ROLE_POINT_SECTIONS)
        return !strcmp(key, row->route);
    for (Role lie = ROLE_NORMAL; lie <= ROLE_REVERSE; lie++)
        for (size_t i = 0; i < field_size(row->origin->table, role_name(lie)); i++)
            if (!strcmp(text_or_empty(field_item(row->origin->table, role_name(lie), i)), key))
                return true;
    return false;
}

// In a union of columns, a cell bears on its own key alone. In any other formula, it may bear on all.
static void mark_cells(Arena *arena, Row *row, Role role, const Node *node, bool keyed) {
    for (uint32_t i = 0; i < node->count; i++)
        mark_cells(arena, row, role, node->operands[i], keyed && node->op == OP_UNION);
    if (node->op != OP_COLUMN)
        return;
    const Column *column = node->column;
    if (!row->cells[column->index])
        row->cells[column->index] = ARENA_ARRAY(arena, Word, bits_words(column->keys.count));
    keyed = keyed && shape_is_keyed(column->shape) && column->key_type->tag == TYPE_NAMED;
    for (uint32_t key = 0; key < column->keys.count; key++)
        if (!keyed || bears(row, role, value_text(arena, column->key_type, column->keys.items[key], 0)))
            bits_add(row->cells[column->index], key);
}

const json_t *table_under(Arena *arena, const Subject *subject, const Mutant *mutant) {
    const Row *row = subject->own;
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    json_t *tables = mapping_tables(row->origin->mapping, mutant, row->route, ignored);
    return tables ? json_object_get(arena_json(arena, tables), row->route) : NULL;
}

static bool admits(const void *own, const Mutant *mutant) {
    const Row *row = own;
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        if (!row->cells[edit->column->index] || !bits_has(row->cells[edit->column->index], edit->key))
            return false;
    g_autoptr(Arena) arena = arena_new();
    const json_t *table = table_under(arena, &row->subject, mutant);
    return table && !json_equal(table, row->origin->table);
}

static Damage damage_of(const Edit *edit) {
    const Cell before = edit_before(edit), after = edit->cell;
    if (after.count > before.count)
        return before.count ? DAMAGE_ADD : DAMAGE_INSERT;
    if (after.count < before.count)
        return after.count + 1 == before.count ? DAMAGE_REMOVE : DAMAGE_EXCLUDE;
    return cell_count_missing(before, after) || cell_count_missing(after, before) ? DAMAGE_REPLACE
                                                                                  : DAMAGE_SWAP;
}

static Account account(Arena *arena, const void *own G_GNUC_UNUSED, const Mutant *mutant) {
    const Edit *first = mutant->edits;
    return (Account){mutant_is_single_fault(mutant) ? damage_name(damage_of(first)) : "compound",
                     first->column->name, mutant_text(arena, mutant),
                     .place = first->column->places ? first->column->places[first->key] : NOWHERE};
}

const Subject *table_subject(Arena *arena, const Origin *origin) {
    const Mapping *mapping = origin->mapping;
    Row *row = ARENA_NEW(arena, Row);
    *row = (Row){{mapping->dataset, mapping->workspace->project, row, admits, .account = account},
                 origin,
                 field_text(origin->table, "route"),
                 ARENA_ARRAY(arena, Word *, mapping->dataset->columns->len)};
    for (Role role = 0; role < ROLE_COUNT; role++)
        if (mapping->formulas[role])
            mark_cells(arena, row, role, mapping->formulas[role]->root, true);
    return &row->subject;
}
