#include "datasets/formats/csv.h"

#include "base/text.h"

#include <csv.h>
#include <string.h>

typedef struct CsvReader {
    Arena *arena;
    Grid *grid;
    GArray *fields; // of the row being read
    uint32_t start; // of the field being read
    uint32_t end;   // of what libcsv has been given, without the delimiter
    bool filled;    // the row has some text
} CsvReader;

static void on_field(void *text, size_t length, void *data) {
    CsvReader *reader = data;
    const Source *source = reader->grid->source;
    while (reader->start < reader->end && g_ascii_isspace(source->text[reader->start]))
        reader->start++;
    const Field field = {length ? arena_text(reader->arena, text, length) : "",
                         {source, reader->start, reader->end - reader->start}};
    g_array_append_val(reader->fields, field);
    reader->filled = reader->filled || *text_tidy(reader->arena, field.text, length);
    reader->start = reader->end + 1;
}

static void on_row(int terminator G_GNUC_UNUSED, void *data) {
    CsvReader *reader = data;
    if (reader->filled) {
        const Row row = {arena_copy(reader->arena, reader->fields->data, reader->fields->len * sizeof(Field)),
                         reader->fields->len};
        g_array_append_val(reader->grid->rows, row);
    }
    g_array_set_size(reader->fields, 0);
    reader->filled = false;
}

// Moves `start` past a line that only names the delimiter.
static char find_delimiter(const Source *source, uint32_t *start) {
    static const char CANDIDATES[] = ",;\t";
    const char *text = source->text + strspn(source->text, " \n");
    const size_t prefix = strlen("sep=");
    if (!g_ascii_strncasecmp(text, "sep=", prefix) && text[prefix] && text[prefix + 1] == '\n') {
        *start = (uint32_t)(text + prefix + 2 - source->text);
        return text[prefix];
    }
    unsigned counts[sizeof CANDIDATES] = {0};
    for (bool quoted = false, any = false; *text && (quoted || !any || *text != '\n'); text++) {
        quoted ^= *text == '"';
        if (!quoted && strchr(CANDIDATES, *text))
            any = ++counts[strchr(CANDIDATES, *text) - CANDIDATES];
    }
    size_t best = 0;
    for (size_t i = 1; CANDIDATES[i]; i++)
        best = counts[i] > counts[best] ? i : best;
    return CANDIDATES[best];
}

static int is_space(unsigned char character) {
    return character == ' ';
}

// libcsv reports no positions, so it is given the text up to one delimiter or line end at a time.
static bool feed(CsvReader *reader, struct csv_parser *parser, Diagnostics *diagnostics) {
    const Source *source = reader->grid->source;
    const char stops[] = {(char)csv_get_delim(parser), '\n', '\0'};
    for (uint32_t at = reader->start; at < source->length; at = reader->end + 1) {
        reader->end = at + (uint32_t)strcspn(source->text + at, stops);
        const size_t length = MIN(reader->end + 1, source->length) - at;
        const size_t taken = csv_parse(parser, source->text + at, length, on_field, on_row, reader);
        if (taken != length) {
            diagnose_error(
                diagnostics, (Place){source, at + (uint32_t)taken, 1},
                "a quotation mark is out of place; quote the whole cell, and double any mark inside it");
            if (reader->start < at)
                diagnose_note(diagnostics, (Place){source, reader->start, 1}, "the cell starts here");
            return false;
        }
    }
    reader->end = source->length;
    return !csv_fini(parser, on_field, on_row, reader) ||
           diagnose_error(diagnostics, (Place){source, reader->start, 1}, "this quotation is never closed");
}

const Grid *csv_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    Grid *grid = ARENA_NEW(arena, Grid);
    *grid = (Grid){.source = source, .rows = arena_vector(arena, sizeof(Row))};
    CsvReader reader = {.arena = arena, .grid = grid, .fields = arena_vector(arena, sizeof(Field))};
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    grid->delimiter = find_delimiter(source, &reader.start);
    csv_set_delim(&parser, (unsigned char)grid->delimiter);
    csv_set_space_func(&parser, is_space);
    const bool read = feed(&reader, &parser, diagnostics);
    csv_free(&parser);
    if (read && !grid->rows->len)
        diagnose_error(diagnostics, (Place){source, 0, 0}, "the table is empty; it needs a header row");
    return read && grid->rows->len ? grid : NULL;
}
