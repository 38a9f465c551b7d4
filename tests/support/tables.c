#include "tests/support/tables.h"

enum { GZIP_HEADER = 10, GZIP_TRAILER = 8, DEFLATE = 8, ZIP_VERSION = 20 };

const char *shown(const char *arguments) {
    const json_t *document = wheeltap_json(TEXT("show %s", arguments), 0);
    const char *text = "";
    for (size_t i = 0; i < field_size(document, "columns"); i++) {
        const json_t *column = field_item(document, "columns", i);
        text = TEXT("%s%s%s%s", text, i ? " " : "", field_text(column, "name"),
                    compact(json_object_get(column, "cells")));
    }
    return text;
}

const json_t *shown_cells(const json_t *document, const char *column) {
    const json_t *found = find_item(json_object_get(document, "columns"), "name", column);
    cr_assert(found, "there is no column %s", column);
    return json_object_get(found, "cells");
}

void put_project(const char *file, const char *tables) {
    put("wheeltap.yaml", TEXT("subject: [%s]\ntables: {%s}\n", file, tables));
}

static void put_number(GString *out, size_t number, unsigned bytes) {
    for (unsigned i = 0; i < bytes; i++)
        g_string_append_c(out, (char)(number >> (8 * i)));
}

// gzip makes the deflated data, and its trailer has the checksum and the size.
static void add_part(GString *out, GString *index, const char *folder, const char *name) {
    g_autofree char *packed = NULL;
    size_t size = 0;
    cr_assert_eq(shell(TEXT("gzip -1 < '%s/%s' > part.gz", folder, name)).status, 0);
    cr_assert(g_file_get_contents("part.gz", &packed, &size, NULL));
    const size_t deflated = size - GZIP_HEADER - GZIP_TRAILER;
    g_autoptr(GString) header = g_string_new(NULL);
    put_number(header, ZIP_VERSION, 4);
    put_number(header, DEFLATE, 6);
    put_number(g_string_append_len(header, packed + size - GZIP_TRAILER, 4), deflated, 4);
    put_number(g_string_append_len(header, packed + size - 4, 4), strlen(name), 4);
    put_number(g_string_append(index, "PK\1\2"), ZIP_VERSION, 2);
    put_number(g_string_append_len(index, header->str, (gssize)header->len), 0, 2);
    put_number(index, 0, 8);
    put_number(index, out->len, 4);
    g_string_append(index, name);
    g_string_append(g_string_append_len(g_string_append(out, "PK\3\4"), header->str, (gssize)header->len),
                    name);
    g_string_append_len(out, packed + GZIP_HEADER, (gssize)deflated);
}

void zip_folder(const char *folder, const char *archive) {
    g_auto(GStrv) names = g_strsplit(shell(TEXT("find '%s' -type f -printf '%%P\\n'", folder)).out, "\n", -1);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) index = g_string_new(NULL);
    size_t count = 0;
    for (; names[count] && *names[count]; count++)
        add_part(out, index, folder, names[count]);
    const size_t start = out->len;
    put_number(g_string_append(g_string_append_len(out, index->str, (gssize)index->len), "PK\5\6"), 0, 4);
    put_number(out, count << 16 | count, 4);
    put_number(out, index->len, 4);
    put_number(out, start, 6);
    put_bytes(archive, out->str, out->len);
}

void assert_prints_blocks(const char *text, const char *page) {
    g_auto(GStrv) parts = g_strsplit(page, "```", -1);
    unsigned checked = 0;
    for (guint i = 1; i < g_strv_length(parts); i += 2) {
        g_auto(GStrv) lines = g_strsplit(parts[i], "\n", -1);
        for (char **line = lines; *line && !**lines; line++, checked++)
            assert_has(text, *line);
    }
    cr_assert_gt(checked, 0);
}
