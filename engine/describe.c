#include "engine/describe.h"

json_t *json_text(const char *text) {
    json_t *string = json_string(text);
    g_autofree char *valid = string ? NULL : g_utf8_make_valid(text, -1);
    return string ? string : json_string(valid);
}

json_t *json_count(uint64_t count) {
    return json_integer((json_int_t)count);
}

json_t *describe_place(Place place) {
    return place.source ? json_pack("{s:o, s:o}", "file", json_text(place.source->path), "line",
                                    json_count(place_position(place).line))
                        : json_null();
}

json_t *describe_cell(Arena *arena, const Column *column, Cell cell) {
    json_t *values = json_array();
    for (uint32_t i = 0; i < cell.count; i++)
        json_array_append_new(values, json_text(column_value_text(arena, column, cell.items[i])));
    return values;
}

json_t *describe_edits(Arena *arena, const Mutant *mutant) {
    json_t *edits = json_array();
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        const Column *column = edit->column;
        json_array_append_new(edits,
                              json_pack("{s:s, s:s, s:o, s:o, s:o}", "column", column->name, "key",
                                        column_key_text(arena, column, edit->key), "before",
                                        describe_cell(arena, column, column->written[edit->key]), "after",
                                        describe_cell(arena, column, edit_as_written(arena, edit)), "place",
                                        describe_place(column->places[edit->key])));
    }
    return edits;
}

const char *mutant_text(Arena *arena, const Mutant *mutant) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        g_string_append_printf(text, "%s%s(%s) = [", text->len ? ", " : "", edit->column->name,
                               column_key_text(arena, edit->column, edit->key));
        for (uint32_t i = 0; i < edit->cell.count; i++)
            g_string_append_printf(text, "%s%s", i ? ", " : "",
                                   column_value_text(arena, edit->column, edit->cell.items[i]));
        g_string_append_c(text, ']');
    }
    return arena_string(arena, text->str);
}

json_t *json_values(json_t *object) {
    json_t *values = json_array();
    for (void *each = json_object_iter(object); each; each = json_object_iter_next(object, each))
        json_array_append(values, json_object_iter_value(each));
    return values;
}
