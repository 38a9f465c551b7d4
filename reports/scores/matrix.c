#include "reports/document.h"
#include "reports/scores/scores.h"
#include "reports/sheet/cells.h"

static void append_text(GString *out, const char *text) {
    g_string_append_c(out, ',');
    cell_append_csv(out, text);
}

// Without the whole matrix, the tests after the first kill were not run, and their cells stay empty.
static void append_kills(GString *out, const json_t *document, const json_t *mutant) {
    const size_t kills = field_size(mutant, "killed_by");
    const bool whole = field_true(document, "matrix") || !kills;
    const bool built = !field_is(mutant, "fate", "unbuilt");
    for (size_t test = 0, next = 0; test < field_size(document, "tests"); test++) {
        const bool killed =
            next < kills && (size_t)json_integer_value(field_item(mutant, "killed_by", next)) == test;
        g_string_append(out, killed ? ",1" : whole && built ? ",0" : ",");
        next += killed;
    }
}

void sheet_kill_matrix(const json_t *document, const View *view G_GNUC_UNUSED, GString *out) {
    static const char *const FIELDS[] = {"unit", "operator", "description", "fate"};
    g_string_append(out, "id,file,line,column,unit,operator,description,fate");
    for (size_t test = 0; test < field_size(document, "tests"); test++)
        append_text(out, text_or_empty(field_item(document, "tests", test)));
    g_string_append(out, "\r\n");
    for (size_t i = 0; i < field_size(document, "mutants"); i++) {
        const json_t *mutant = field_item(document, "mutants", i);
        const json_t *place = json_object_get(mutant, "place");
        cell_append_csv(out, field_text(mutant, "id"));
        append_text(out, field_text(place, "file"));
        if (json_is_object(place))
            g_string_append_printf(out, ",%" G_GUINT64_FORMAT ",%" G_GUINT64_FORMAT,
                                   field_count(place, "line"), field_count(place, "column"));
        else
            g_string_append(out, ",,");
        for (size_t f = 0; f < G_N_ELEMENTS(FIELDS); f++)
            append_text(out, field_text(mutant, FIELDS[f]));
        append_kills(out, document, mutant);
        g_string_append(out, "\r\n");
    }
}
