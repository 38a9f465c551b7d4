#include "reports/sheet/review.h"

enum { LONGEST_RECORD = 30000 }; // a spreadsheet would cut a longer cell

const char *review_header(ReviewColumn column) {
    static const char *const HEADERS[REVIEW_COLUMNS] = {"id",        "verdict",      "reason", "what",
                                                        "survivors", "column",       "key",    "before",
                                                        "after",     "rules passed", "place",  "record"};
    return HEADERS[column];
}

static const json_t *group_of(const json_t *document, const json_t *item) {
    for (size_t i = 0; json_object_get(item, "group") && i < field_size(document, "groups"); i++)
        if (field_is(field_item(document, "groups", i), "id", field_text(item, "group")))
            return field_item(document, "groups", i);
    return item;
}

json_t *review_record(const json_t *document, const json_t *item) {
    const json_t *group = group_of(document, item);
    json_t *edits =
        json_deep_copy(json_object_get(group == item ? json_object_get(item, "example") : item, "edits"));
    for (size_t i = 0; i < json_array_size(edits); i++)
        json_object_del(json_array_get(edits, i), "place");
    return json_pack("{s:s, s:O*, s:O*, s:O*, s:o*}", "about", field_text(group, "sentence"), "dataset",
                     json_object_get(item, "dataset"), "count", json_object_get(item, "count"), "data",
                     json_object_get(item, "data"), "edits", edits);
}

GPtrArray *review_members(Arena *arena, const json_t *document, const json_t *group) {
    GPtrArray *members = arena_list(arena);
    json_t *example = json_object_get(group, "example");
    if (json_is_object(example))
        g_ptr_array_add(members, example);
    for (size_t i = 0; i < field_size(document, "survivors"); i++) {
        const json_t *survivor = field_item(document, "survivors", i);
        if (field_is(survivor, "group", field_text(group, "id")) &&
            !field_is(survivor, "id", field_text(example, "id")))
            g_ptr_array_add(members, (void *)survivor);
    }
    return members;
}

// A line for each edit.
static const char *edit_lines(const Page *page, const json_t *survivor, const char *key) {
    g_autoptr(GString) lines = g_string_new(NULL);
    for (size_t i = 0; i < field_size(survivor, "edits"); i++) {
        const json_t *value = json_object_get(field_item(survivor, "edits", i), key);
        g_string_append_printf(lines, "%s%s", i ? "\n" : "",
                               json_is_array(value)
                                   ? json_array_size(value) ? page_values(page, value) : "(empty)"
                               : json_is_string(value) ? json_string_value(value)
                                                       : page_place(page, value));
    }
    return arena_string(page->arena, lines->str);
}

static ReviewRow row_for(const Page *page, const json_t *document, const json_t *item) {
    json_auto_t *record = review_record(document, item);
    json_object_update_new(record,
                           json_pack("{s:s, s:s, s:s}", "id", field_text(item, "id"), "verdict",
                                     field_text(item, "verdict"), "reason", field_text(item, "reason")));
    const char *text = arena_adopt(page->arena, json_dumps(record, JSON_COMPACT | JSON_ENSURE_ASCII), free);
    ReviewRow row = {.group = !json_object_get(item, "edits")};
    row.cells[REVIEW_ID] = field_text(item, "id");
    row.cells[REVIEW_VERDICT] = field_text(item, "verdict");
    row.cells[REVIEW_REASON] = field_text(item, "reason");
    row.cells[REVIEW_WHAT] = row.group                       ? field_text(item, "sentence")
                             : field_true(item, "near_miss") ? "near miss"
                                                             : "";
    row.cells[REVIEW_COUNT] =
        row.group ? arena_printf(page->arena, "%" G_GUINT64_FORMAT, field_count(item, "count")) : "";
    row.cells[REVIEW_COLUMN] = edit_lines(page, item, "column");
    row.cells[REVIEW_KEY] = edit_lines(page, item, "key");
    row.cells[REVIEW_BEFORE] = edit_lines(page, item, "before");
    row.cells[REVIEW_AFTER] = edit_lines(page, item, "after");
    row.cells[REVIEW_PASSED] =
        field_size(item, "passed") ? page_values(page, json_object_get(item, "passed")) : "";
    row.cells[REVIEW_PLACE] = edit_lines(page, item, "place");
    row.cells[REVIEW_RECORD] = text && strlen(text) <= LONGEST_RECORD ? text : "";
    return row;
}

GArray *review_rows(const Page *page, const json_t *document) {
    GArray *rows = arena_vector(page->arena, sizeof(ReviewRow));
    for (size_t g = 0; g < field_size(document, "groups"); g++) {
        const json_t *group = field_item(document, "groups", g);
        const GPtrArray *members = review_members(page->arena, document, group);
        for (guint i = 0; i <= members->len; i++) {
            const ReviewRow row = row_for(page, document, i ? members->pdata[i - 1] : group);
            g_array_append_val(rows, row);
        }
    }
    return rows;
}
