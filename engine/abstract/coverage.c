#include "engine/abstract/coverage.h"

#include "engine/describe.h"

struct Coverage {
    Arena *arena;
    const Roles *roles;
    bool ***marks; // by column, key and position in the cell; each level is made when it is needed
};

Coverage *coverage_new(Arena *arena, const Roles *roles) {
    Coverage *coverage = ARENA_NEW(arena, Coverage);
    *coverage = (Coverage){arena, roles, ARENA_ARRAY(arena, bool **, roles->mapping->dataset->columns->len)};
    return coverage;
}

static uint32_t cell_count(const Column *column) {
    return shape_is_keyed(column->shape) ? column->keys.count : 1;
}

// Marks those values of the cell that are among `named`, or all if that is NULL.
static void mark(Coverage *coverage, const Column *column, uint32_t key, const Value *named) {
    if (key == VALUE_ABSENT)
        return;
    bool ***cells = &coverage->marks[column->index];
    if (!*cells)
        *cells = ARENA_ARRAY(coverage->arena, bool *, cell_count(column));
    const Cell cell = column->cells[key];
    if (!(*cells)[key])
        (*cells)[key] = ARENA_ARRAY(coverage->arena, bool, cell.count);
    for (uint32_t i = 0; i < cell.count; i++)
        (*cells)[key][i] |= !named || value_has(*named, column->values.items[cell.items[i]]);
}

static void add_mention(Coverage *coverage, const Column *column, Value route, const Mention *mention) {
    const Type *type = mention->condition->element_type;
    const bool keyed = shape_is_keyed(column->shape);
    if (!keyed || type_equal(column->key_type, coverage->roles->elements[FIXED_ROUTE])) {
        if (type_equal(column->value_type, type))
            mark(coverage, column, keyed ? value_find(column->keys, route) : 0, &mention->elements);
    } else if (type_equal(column->key_type, type)) {
        for (uint32_t i = 0; i < mention->elements.count; i++)
            mark(coverage, column, value_find(column->keys, mention->elements.items[i]), NULL);
    }
}

void coverage_add(Coverage *coverage, const RouteCases *route) {
    const Dataset *dataset = coverage->roles->mapping->dataset;
    for (guint i = 0; i < route->cases->len; i++) {
        const Case *item = route->cases->pdata[i];
        for (guint m = 0; item->exercised && m < item->pattern->conditions->len; m++) {
            const Mention *mention = &item->mentions[m];
            for (uint32_t c = 0; mention->elements.count && c < dataset->columns->len; c++)
                if (bits_has(mention->condition->columns, c) && dataset_column(dataset, c)->subject)
                    add_mention(coverage, dataset_column(dataset, c), route->route, mention);
        }
    }
}

static json_t *describe_column(Arena *arena, const Column *column, bool *const *marks) {
    uint64_t cells = 0, whole = 0, partly = 0;
    json_t *missed = json_array();
    for (uint32_t key = 0; key < cell_count(column); key++) {
        const uint32_t count = column->cells[key].count;
        uint32_t marked = 0;
        for (uint32_t i = 0; marks && marks[key] && i < count; i++)
            marked += marks[key][i];
        cells += count > 0;
        whole += count && marked == count;
        partly += marked && marked < count;
        if (marks && marked < count)
            json_array_append_new(missed, json_text(column_key_text(arena, column, key)));
    }
    json_t *row = json_pack("{s:o, s:o, s:o, s:o, s:o, s:o}", "column", json_text(column->name), "cells",
                            json_count(cells), "empty", json_count(cell_count(column) - cells), "exercised",
                            json_count(whole), "partly", json_count(partly), "missed", missed);
    if (!marks)
        json_object_del(row, "missed");
    return row;
}

json_t *coverage_describe(const Coverage *coverage) {
    g_autoptr(Arena) arena = arena_new();
    const Dataset *dataset = coverage->roles->mapping->dataset;
    json_t *rows = json_array();
    for (uint32_t i = 0; i < dataset->columns->len; i++)
        if (dataset_column(dataset, i)->subject)
            json_array_append_new(rows,
                                  describe_column(arena, dataset_column(dataset, i), coverage->marks[i]));
    return rows;
}
