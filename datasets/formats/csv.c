#include "datasets/formats/csv.h"

#include "base/text.h"

#include <csv.h>
#include <string.h>

enum { ROWS_SAMPLED = 100 };

typedef struct CsvReader {
    Arena *arena;
    Grid *grid;
    GArray *fields;  // of the row being read
    uint32_t start;  // of the field being read
    uint32_t end;    // of what libcsv has been given, without the delimiter
    uint32_t number; // of the rows that have ended
    bool filled;     // the row has some text
} CsvReader;

static void on_field(void *text, size_t length, void *data) {
    CsvReader *reader = data;
    const Source *source = reader->grid->source;
    while (reader->start < reader->end && g_ascii_isspace(source->text[reader->start]))
        reader->start++;
    const Field field = {length ? arena_text(reader->arena, text, length) : "",
                         {source, reader->start, reader->end - reader->start},
                         false};
    g_array_append_val(reader->fields, field);
    reader->filled = reader->filled || *text_tidy(reader->arena, field.text, length);
    reader->start = reader->end + 1;
}

static void on_row(int terminator G_GNUC_UNUSED, void *data) {
    CsvReader *reader = data;
    reader->number++;
    if (reader->filled) {
        const Row row = {
            .fields = arena_copy(reader->arena, reader->fields->data, reader->fields->len * sizeof(Field)),
            .count = reader->fields->len,
            .number = reader->number};
        g_array_append_val(reader->grid->rows, row);
    }
    g_array_set_size(reader->fields, 0);
    reader->filled = false;
}

// What a first line `sep=;` names, or 0. Moves `start` past that line.
static char named_delimiter(const Source *source, uint32_t *start) {
    const char *text = source->text + strspn(source->text, " \n");
    text += *text == '"';
    const size_t prefix = strlen("sep=");
    if (g_ascii_strncasecmp(text, "sep=", prefix) || !text[prefix] || (unsigned char)text[prefix] >= 0x80)
        return 0;
    const char padding[] = {'"', ' ', text[prefix], '\0'};
    const char *end = text + prefix + 1 + strspn(text + prefix + 1, padding);
    if (*end != '\n')
        return 0;
    *start = (uint32_t)(end + 1 - source->text);
    return text[prefix];
}

// Best is the one that most rows have, then the one that most rows in a run have equally often, and then the
// one that they have most often. A title, or a list in each row, then misleads less than it would by a count.
static uint64_t merit_of(const char *text, char delimiter) {
    uint64_t rows = 0;
    uint64_t best_run = 0;
    uint64_t run = 0;
    uint64_t before = 0;
    for (unsigned sampled = 0; *text && sampled < ROWS_SAMPLED; sampled++) {
        uint64_t count = 0;
        text += strspn(text, "\n");
        for (bool quoted = false; *text && (quoted || *text != '\n'); text++) {
            quoted ^= *text == '"';
            count += !quoted && *text == delimiter;
        }
        rows += count > 0;
        run = count == before ? run + 1 : 1;
        before = count;
        if (count)
            best_run = MAX(best_run, run << 32 | count);
    }
    return rows << 48 | best_run;
}

// Of two that do equally well, a comma is the likelier to stand within a cell.
static char likely_delimiter(const Source *source, Diagnostics *diagnostics) {
    char best = ',';
    for (const char *candidate = ";\t|"; *candidate; candidate++)
        if (merit_of(source->text, *candidate) &&
            merit_of(source->text, *candidate) + (best == ',') > merit_of(source->text, best))
            best = *candidate;
    if (best != ',' && merit_of(source->text, best) == merit_of(source->text, ','))
        diagnose_warning(
            diagnostics, (Place){source, 0, 0},
            "the rows are split at each %s, though commas would do as well; declare the 'delimiter'",
            best == ';'   ? "semicolon"
            : best == '|' ? "bar"
                          : "tab");
    return best;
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

const Grid *csv_read_delimited(Arena *arena, const Source *source, char delimiter, Diagnostics *diagnostics) {
    Grid *grid = grid_new(arena, source, GRID_TEXT, NULL);
    CsvReader reader = {.arena = arena, .grid = grid, .fields = arena_vector(arena, sizeof(Field))};
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    grid->delimiter = named_delimiter(source, &reader.start);
    if (delimiter)
        grid->delimiter = delimiter;
    else if (!grid->delimiter)
        grid->delimiter = likely_delimiter(source, diagnostics);
    csv_set_delim(&parser, (unsigned char)grid->delimiter);
    csv_set_space_func(&parser, is_space);
    const bool read = feed(&reader, &parser, diagnostics);
    csv_free(&parser);
    if (read && !grid->rows->len)
        diagnose_error(diagnostics, (Place){source, 0, 0}, "the table is empty; it needs a header row");
    return read && grid->rows->len ? grid : NULL;
}

const Grid *csv_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    return csv_read_delimited(arena, source, 0, diagnostics);
}
