#include "datasets/formats/formats.h"

#include "base/text.h"
#include "datasets/formats/csv.h"
#include "datasets/formats/facts.h"
#include "datasets/formats/json.h"
#include "datasets/formats/log.h"
#include "datasets/formats/records.h"
#include "datasets/formats/safecap.h"
#include "datasets/formats/xlsx.h"
#include "datasets/formats/xml.h"
#include "datasets/formats/yaml.h"
#include "datasets/histories/statement.h"

#include <string.h>

// A format is read straight into grids or statements, or else into a tree. B machines are neither.
typedef struct Format {
    const char *endings[5];
    void (*read_grids)(const Input *input);
    const Tree *(*read_tree)(Arena *arena, const Source *source, Diagnostics *diagnostics);
    bool binary;
} Format;

static void read_delimited(const Input *input) {
    const TableDeclaration *table = input_declaration(input, NULL);
    const Grid *grid = csv_read_delimited(input->arena, input->source, (char)(table ? table->delimiter : 0),
                                          input->diagnostics);
    if (grid)
        g_ptr_array_add(input->grids, (void *)grid);
}

static const Format FORMATS[] = {
    {.endings = {".mch"}},
    {{".csv", ".tsv", ".txt", ".log"}, .read_grids = read_delimited},
    {{".facts"}, .read_grids = facts_read},
    {{".xlsx", ".xlsm"}, .read_grids = xlsx_read, .binary = true},
    {{".yaml", ".yml"}, .read_tree = yaml_read},
    {{".json", ".jsonl", ".railjson"}, .read_tree = json_read},
    {{".xml", ".railml"}, .read_tree = xml_read},
};

static const Format *format_of(const char *path) {
    g_autofree char *lower = g_ascii_strdown(path, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++)
        for (const char *const *ending = FORMATS[i].endings; *ending; ending++)
            if (g_str_has_suffix(lower, *ending))
                return &FORMATS[i];
    return NULL;
}

bool path_is_machine(const char *path) {
    return format_of(path) == FORMATS;
}

bool path_is_data(const char *path) {
    return format_of(path) != NULL;
}

static void report_format(FileName file, Diagnostics *diagnostics) {
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++)
        for (const char *const *ending = FORMATS[i].endings; *ending; ending++)
            g_string_append_printf(known, "%s%s", known->len ? ", " : "", *ending);
    const bool is_workbook =
        g_regex_match_simple("\\.(xls|xlsb|ods|numbers)$", file.path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    diagnose_error(diagnostics, file.place, "cannot tell the format of '%s'; %s must end in one of %s",
                   file.path, is_workbook ? "save it as .xlsx, as its name" : "its name", known->str);
}

bool declaration_is_for(const TableDeclaration *table, const char *path) {
    g_autofree char *tail = g_strconcat("/", table->file.text, NULL);
    return !strcmp(path, table->file.text) || g_str_has_suffix(path, tail);
}

static const Source *source_of(const Input *input, const Format *format, const char *path,
                               const char *encoding) {
    for (guint i = 0; i < input->declarations->len; i++) {
        const TableDeclaration *table = input->declarations->pdata[i];
        encoding = table->encoding ? table->encoding : encoding;
    }
    if (!format->binary)
        return source_decode(input->arena, path, input->bytes, encoding, input->diagnostics);
    const Source source = {.path = arena_string(input->arena, path),
                           .text = "",
                           .sha256 = source_digest(input->arena, input->bytes)};
    return arena_copy(input->arena, &source, sizeof source);
}

// A declaration that met nothing would leave its table to be guessed, or mutated though it is a reference.
static void check_declarations(const Input *input) {
    guint undeclared = 0;
    for (guint i = 0; i < input->grids->len; i++) {
        const TableDeclaration *table =
            input_declaration(input, ((const Grid *)input->grids->pdata[i])->name);
        if (table && !table->part && (table->columns->len || table->key.name.text) && undeclared++)
            diagnose_error(input->diagnostics, table->file.place,
                           "%s has several tables; say which is meant, as in '%s#%s'", input->source->path,
                           table->file.text, (const char *)input->parts->pdata[0]);
    }
    for (guint i = 0; i < input->declarations->len; i++) {
        const TableDeclaration *table = input->declarations->pdata[i];
        if (!table->part || g_ptr_array_find_with_equal_func(input->parts, table->part, g_str_equal, NULL))
            continue;
        Nearest nearest = {.wanted = table->part};
        for (guint p = 0; p < input->parts->len; p++)
            nearest_offer(&nearest, input->parts->pdata[p]);
        diagnose_error(input->diagnostics, table->file.place, "%s has no sheet or table named '%s'%s",
                       input->source->path, table->part, nearest_hint(&nearest, input->arena));
    }
}

const Input *input_read(Arena *arena, const Project *project, FileName file, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    const Format *format = format_of(file.path);
    if (!format)
        report_format(file, diagnostics);
    GBytes *bytes = format ? source_read_bytes(file, diagnostics) : NULL;
    if (!bytes)
        return NULL;
    Input input = {arena,
                   diagnostics,
                   NULL,
                   arena_adopt(arena, bytes, (GDestroyNotify)g_bytes_unref),
                   arena_list(arena),
                   arena_list(arena),
                   arena_list(arena),
                   arena_list(arena),
                   arena_vector(arena, sizeof(Statement))};
    for (guint i = 0; i < project->tables->len; i++)
        if (declaration_is_for(project->tables->pdata[i], file.path))
            g_ptr_array_add(input.declarations, project->tables->pdata[i]);
    input.source = source_of(&input, format, file.path, project->encoding);
    if (!input.source)
        return NULL;
    if (format->read_grids)
        format->read_grids(&input);
    logs_read(&input, project);
    const Tree *root = format->read_tree ? format->read_tree(arena, input.source, diagnostics) : NULL;
    if (root && safecap_recognises(root))
        safecap_read(&input, root);
    else if (root)
        records_read(&input, root);
    if (diagnostics_errors(diagnostics) == errors)
        check_declarations(&input);
    return diagnostics_errors(diagnostics) == errors ? arena_copy(arena, &input, sizeof input) : NULL;
}
