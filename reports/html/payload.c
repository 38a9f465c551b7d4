#include "reports/html/payload.h"

#include "reports/document.h"

// Each survivor carries the rest of its rows, which is most of a large document. Here a cell is kept once.
typedef struct Tables {
    json_t *cells;   // by data set, column and key
    json_t *headers; // the distinct lists of columns that rows have
    json_t *indexes; // of those, by their text
} Tables;

static json_t *member(json_t *object, const char *key) {
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_object());
    return json_object_get(object, key);
}

static json_t *pack_row(const Tables *tables, const char *dataset, const json_t *row) {
    json_auto_t *header = json_array();
    json_t *columns = member(tables->cells, dataset);
    const char *name = NULL;
    json_t *cell = NULL;
    json_object_foreach(json_object_get(row, "cells"), name, cell) {
        json_array_append_new(header, json_string(name));
        json_object_set(member(columns, name), field_text(row, "key"), cell);
    }
    g_autofree char *text = json_dumps(header, JSON_COMPACT);
    if (!json_object_get(tables->indexes, text)) {
        json_object_set_new(tables->indexes, text,
                            json_integer((json_int_t)json_array_size(tables->headers)));
        json_array_append(tables->headers, header);
    }
    return json_pack("{s:s, s:O}", "key", field_text(row, "key"), "header",
                     json_object_get(tables->indexes, text));
}

static json_t *pack_survivor(const Tables *tables, json_t *survivor) {
    json_t *packed = json_copy(survivor);
    json_t *rows = json_array();
    for (size_t i = 0; i < field_size(survivor, "rows"); i++)
        json_array_append_new(
            rows, pack_row(tables, field_text(survivor, "dataset"), field_item(survivor, "rows", i)));
    json_object_set_new(packed, "rows", rows);
    return packed;
}

static void pack_findings(json_t *payload) {
    json_auto_t *indexes = json_object();
    const Tables tables = {json_object(), json_array(), indexes};
    json_t *survivors = json_array();
    json_t *groups = json_array();
    for (size_t i = 0; i < field_size(payload, "survivors"); i++)
        json_array_append_new(
            survivors, pack_survivor(&tables, json_array_get(json_object_get(payload, "survivors"), i)));
    for (size_t i = 0; i < field_size(payload, "groups"); i++) {
        json_t *group = json_copy(json_array_get(json_object_get(payload, "groups"), i));
        json_t *example = json_object_get(group, "example");
        if (json_is_object(example))
            json_object_set_new(group, "example", pack_survivor(&tables, example));
        json_array_append_new(groups, group);
    }
    json_object_update_new(payload, json_pack("{s:o, s:o, s:o, s:o}", "survivors", survivors, "groups",
                                              groups, "cells", tables.cells, "headers", tables.headers));
}

// In JSON a `<` can only be inside a string, where it may be written as an escape.
static int append_escaped(const char *bytes, size_t size, void *out) {
    for (const char *angle; (angle = memchr(bytes, '<', size)); bytes = angle + 1) {
        g_string_append_len(out, bytes, angle - bytes);
        g_string_append(out, "\\u003c");
        size -= (size_t)(angle - bytes) + 1;
    }
    g_string_append_len(out, bytes, (gssize)size);
    return 0;
}

void payload_append(GString *out, const json_t *document) {
    json_auto_t *payload = json_copy((json_t *)document);
    json_object_del(payload, "environment");
    pack_findings(payload);
    json_dump_callback(payload, append_escaped, out, JSON_COMPACT);
}
