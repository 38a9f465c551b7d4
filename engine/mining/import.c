#include "base/text.h"
#include "datasets/formats/csv.h"
#include "datasets/formats/formats.h"
#include "engine/mining/review.h"
#include "reports/sheet/review.h"

typedef struct Importer {
    Arena *arena;
    Diagnostics *diagnostics;
    uint32_t positions[REVIEW_COLUMNS]; // UINT32_MAX where the sheet has no such column
    GArray *rulings;
    GArray *places;
} Importer;

static const char *tidy(const Importer *importer, const char *text) {
    return text_tidy(importer->arena, text, strlen(text));
}

static bool read_header(Importer *importer, const Row *row) {
    for (ReviewColumn column = 0; column < REVIEW_COLUMNS; column++) {
        importer->positions[column] = UINT32_MAX;
        for (uint32_t i = row->count; i-- > 0;)
            if (!g_ascii_strcasecmp(tidy(importer, row->fields[i].text), review_header(column)))
                importer->positions[column] = i;
    }
    return importer->positions[REVIEW_ID] != UINT32_MAX && importer->positions[REVIEW_VERDICT] != UINT32_MAX;
}

// Without the apostrophe that kept it from being a formula.
static Field field_of(const Importer *importer, const Row *row, ReviewColumn column) {
    const uint32_t position = importer->positions[column];
    Field field =
        position < row->count ? row->fields[position] : (Field){.text = "", .place = row->fields->place};
    field.text = tidy(importer, field.text);
    field.text += field.text[0] == '\'' && field.text[1] && strchr("=+-@'", field.text[1]);
    return field;
}

static void add_ruling(const Importer *importer, Ruling ruling, Place place) {
    for (guint i = 0; i < importer->rulings->len; i++) {
        const Ruling *other = &g_array_index(importer->rulings, Ruling, i);
        if (!strcmp(other->id, ruling.id) && other->verdict != ruling.verdict) {
            diagnose_error(importer->diagnostics, place, "%s has two verdicts that differ; keep one",
                           ruling.id);
            diagnose_note(importer->diagnostics, g_array_index(importer->places, Place, i),
                          "the other is here");
        }
    }
    g_array_append_val(importer->rulings, ruling);
    g_array_append_val(importer->places, place);
}

// A row that is as it was exported says nothing, so an old sheet cannot undo a newer verdict. Nor does an
// emptied cell withdraw one; "none" does.
static void read_row(const Importer *importer, const Row *row) {
    const Field id = field_of(importer, row, REVIEW_ID);
    const Field verdict = field_of(importer, row, REVIEW_VERDICT);
    const Field reason = field_of(importer, row, REVIEW_REASON);
    json_t *record =
        arena_json(importer->arena, json_loads(field_of(importer, row, REVIEW_RECORD).text, 0, NULL));
    const Ruling ruling = {arena_adopt(importer->arena, g_ascii_strdown(id.text, -1), g_free),
                           verdict_named(verdict.text),
                           importer->positions[REVIEW_REASON] == UINT32_MAX ? NULL : reason.text, record};
    const bool own = field_is(record, "id", ruling.id) && *ruling.id;
    if (!*verdict.text && *reason.text && strcmp(reason.text, field_text(record, "reason")) != 0)
        diagnose_error(importer->diagnostics, verdict.place,
                       "this row has a reason and no verdict; give one, or 'unsure'");
    if (!*verdict.text)
        return;
    if (ruling.verdict == VERDICT_COUNT)
        diagnose_error(importer->diagnostics, verdict.place,
                       "'%s' is no verdict; use real-error, harmless, unsure or none", verdict.text);
    else if (!own)
        add_ruling(importer, (Ruling){ruling.id, ruling.verdict, ruling.reason, NULL}, id.place);
    else if (verdict_named(field_text(record, "verdict")) != ruling.verdict ||
             (ruling.reason && !field_is(record, "reason", reason.text)))
        add_ruling(importer, ruling, id.place);
}

// Of a workbook, the first sheet that has the headers; its record column is hidden on purpose. Any other
// file is delimited text, whatever its name.
static const Grid *review_grid(Arena *arena, const char *path, Diagnostics *diagnostics) {
    const FileName file = {path, NOWHERE};
    if (!g_regex_match_simple("\\.xls[xm]$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0)) {
        const Source *source = source_read(arena, file, diagnostics);
        return source ? csv_read(arena, source, diagnostics) : NULL;
    }
    const Project *project = project_new(arena);
    TableDeclaration *sheets = table_declaration_new(arena);
    sheets->file.text = path;
    sheets->hidden = ANSWER_YES;
    g_ptr_array_add(project->tables, sheets);
    const Input *input = input_read(arena, project, file, diagnostics);
    for (guint g = 0; input && g < input->grids->len; g++) {
        const Grid *grid = input->grids->pdata[g];
        for (guint i = 0; i < grid->rows->len; i++)
            if (read_header(&(Importer){.arena = arena}, grid_row(grid, i)))
                return grid;
    }
    return input ? grid_new(arena, input->source, GRID_SHEET, NULL) : NULL;
}

GArray *sheet_rulings(Arena *arena, const char *path, GArray *places, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    const Grid *grid = review_grid(arena, path, diagnostics);
    if (!grid)
        return NULL;
    Importer importer = {.arena = arena,
                         .diagnostics = diagnostics,
                         .rulings = arena_vector(arena, sizeof(Ruling)),
                         .places = places};
    bool headed = false;
    for (guint i = 0; i < grid->rows->len; i++) {
        if (headed)
            read_row(&importer, &g_array_index(grid->rows, Row, i));
        else
            headed = read_header(&importer, &g_array_index(grid->rows, Row, i));
    }
    if (!headed)
        diagnose_error(diagnostics, (Place){grid->source, 0, 0},
                       "no row has the headers 'id' and 'verdict'; is this a review sheet?");
    return diagnostics_errors(diagnostics) == errors ? importer.rulings : NULL;
}
