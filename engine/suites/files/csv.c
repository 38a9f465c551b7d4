// A row for each step: `test`, `step`, and a column for each port, headed by its declaration. A Mealy
// machine's two are headed `input` and `output`.
#include "datasets/formats/csv.h"
#include "base/text.h"
#include "engine/suites/files/files.h"
#include "engine/suites/files/lines.h"
#include "reports/sheet/cells.h"

enum { LEADING_COLUMNS = 2 };

static const char *quote(Arena *arena, const char *name) {
    g_autoptr(GString) cell = g_string_new(NULL);
    cell_append_csv(cell, name);
    return arena_string(arena, cell->str);
}

static void append_headers(Arena *arena, const Suite *suite, const Ports *ports, const char *direction,
                           GString *text) {
    for (uint32_t i = 0; i < ports_count(ports); i++) {
        const Port *port = ports_at(ports, i);
        g_string_append_c(text, ',');
        cell_append_csv(text, suite->symbolic ? direction
                                              : arena_printf(arena, "%s %s : %s", direction,
                                                             name_literal(arena, port->name),
                                                             port_type_text(arena, port)));
    }
}

bool suite_write_csv(const Suite *suite, const json_t *heading G_GNUC_UNUSED, FILE *out,
                     Diagnostics *diagnostics G_GNUC_UNUSED) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) text = g_string_new("test,step");
    const Spellings inputs = spellings_new(arena, &suite->inputs, quote);
    const Spellings outputs = spellings_new(arena, &suite->outputs, quote);
    append_headers(arena, suite, &suite->inputs, "input", text);
    append_headers(arena, suite, &suite->outputs, "output", text);
    g_string_append(text, "\r\n");
    lines_flush(text, out);
    for (size_t test = 0; test < suite_tests(suite); test++) {
        for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
            g_string_append_printf(text, "%zu,%zu,", test + 1, step - suite_start(suite, test) + 1);
            spellings_append(&inputs, suite_inputs(suite, step), ',', text);
            g_string_append_c(text, ',');
            spellings_append(&outputs, suite_outputs(suite, step), ',', text);
            g_string_append(text, "\r\n");
        }
        lines_flush(text, out);
    }
    return true;
}

typedef struct SheetReader {
    Arena *arena;
    Arena *scratch;
    const Row *header;
    uint32_t width; // without empty columns at the end
    bool *is_output;
    Suite *suite;
    Diagnostics *diagnostics;
} SheetReader;

static const char *text_at(const SheetReader *reader, const Row *row, uint32_t column) {
    const char *text = column < row->count ? row->fields[column].text : "";
    return cell_unguarded(g_strstrip(arena_string(reader->scratch, text)));
}

static Place place_at(const Row *row, uint32_t column) {
    return row->fields[MIN(column, row->count - 1)].place;
}

static bool read_declaration(const SheetReader *reader, uint32_t column, Ports *inputs, Ports *outputs) {
    Arena *arena = reader->arena;
    const char *text = text_at(reader, reader->header, column);
    const Source *cell = source_from_text(
        arena, arena_printf(arena, "%s, column %u", place_at(reader->header, 0).source->path, column + 1),
        text_tidy(arena, text, strlen(text)));
    Parser parser =
        parser_new(arena, lexicon_new(reader->scratch), (Place){cell, 0, cell->length}, reader->diagnostics);
    reader->is_output[column] = parser_accept(&parser, "output");
    if (!reader->is_output[column] && !parser_accept(&parser, "input"))
        parser_expected(&parser, "a header such as 'input request : BOOL'");
    const Token name = parse_name(&parser);
    parser_expect(&parser, ":");
    const uint32_t start = parser.token.place.offset;
    return !parser.failed && suite_declare(arena, reader->is_output[column] ? outputs : inputs, name.text,
                                           (Place){cell, start, cell->length - start}, reader->diagnostics);
}

static Suite *read_header(SheetReader *reader) {
    while (reader->width && !*text_at(reader, reader->header, reader->width - 1))
        reader->width--;
    if (reader->width == LEADING_COLUMNS + 2 &&
        !g_ascii_strcasecmp(text_at(reader, reader->header, 2), "input") &&
        !g_ascii_strcasecmp(text_at(reader, reader->header, 3), "output"))
        return suite_of_symbols(reader->arena);
    Ports inputs = ports_new(reader->arena), outputs = ports_new(reader->arena);
    for (uint32_t column = LEADING_COLUMNS; column < reader->width; column++)
        if (!read_declaration(reader, column, &inputs, &outputs))
            return NULL;
    if (ports_count(&inputs) && ports_count(&outputs))
        return suite_new(reader->arena, inputs, outputs, 0);
    diagnose_error(reader->diagnostics, place_at(reader->header, 0),
                   "a suite needs columns of inputs and of outputs");
    return NULL;
}

static bool read_values(const SheetReader *reader, const Row *row) {
    const Suite *suite = reader->suite;
    uint8_t *values = suite_add_step(reader->suite);
    uint32_t taken[2] = {0};
    for (uint32_t column = LEADING_COLUMNS; column < reader->width; column++) {
        const bool output = reader->is_output[column];
        const Port *port = ports_at(output ? &suite->outputs : &suite->inputs, taken[output]++);
        const char *text = text_at(reader, row, column);
        char *pointed = g_strdelimit(text_tidy(reader->scratch, text, strlen(text)),
                                     port->sort == SORT_FLOAT ? "," : "", '.');
        double value = 0;
        if (!port_read(port, pointed, &value) || !port_allows(port, value))
            return diagnose_error(reader->diagnostics, place_at(row, column),
                                  "'%s' is not a value of '%s', which is %s", text, port->name,
                                  port_type_text(reader->arena, port));
        port_put(port, values + (output ? suite->inputs.width : 0), value);
    }
    return true;
}

// Steps are numbered, so that a sheet that was sorted or filtered is not taken for the same suite.
static bool read_step(const SheetReader *reader, const Row *row, const Row *before) {
    Suite *suite = reader->suite;
    if (strcmp(text_at(reader, row, 0), text_at(reader, before, 0)) != 0)
        suite_end_test(suite);
    const size_t due = suite->steps->len - suite_steps(suite) + 1;
    if (g_ascii_strtod(text_at(reader, row, 1), NULL) != (double)due)
        return diagnose_error(reader->diagnostics, place_at(row, 1),
                              "expected step %zu of test %s here; sort the rows by test and then by step",
                              due, text_at(reader, row, 0));
    if (suite->symbolic)
        suite_add_symbols(reader->arena, suite, text_at(reader, row, 2), text_at(reader, row, 3));
    return suite->symbolic || read_values(reader, row);
}

Suite *suite_read_csv(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    g_autoptr(Arena) cells = arena_new();
    g_autoptr(Arena) scratch = arena_new();
    const Grid *grid = csv_read(cells, source, diagnostics);
    if (!grid)
        return NULL;
    const Row *rows = &g_array_index(grid->rows, Row, 0);
    SheetReader reader = {arena, scratch, .diagnostics = diagnostics};
    guint top = 0; // titles may stand above the header
    while (top + 1 < grid->rows->len && g_ascii_strcasecmp(text_at(&reader, &rows[top], 1), "step") != 0)
        top++;
    reader.header = &rows[top];
    reader.width = rows[top].count;
    reader.is_output = ARENA_ARRAY(cells, bool, reader.width);
    reader.suite = read_header(&reader);
    for (guint i = top + 1; reader.suite && i < grid->rows->len; i++) {
        const ArenaMark mark = arena_mark(scratch);
        if (!read_step(&reader, &rows[i], &rows[i - 1]))
            return NULL;
        arena_release(scratch, mark);
    }
    if (reader.suite)
        suite_end_test(reader.suite);
    return reader.suite;
}
