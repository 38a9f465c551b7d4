#include "datasets/load.h"

#include "datasets/formats/constants.h"
#include "datasets/formats/csv.h"
#include "datasets/formats/machine.h"
#include "datasets/tables/columns.h"
#include "datasets/tables/inference.h"

#include <string.h>

typedef struct Load {
    Dataset *dataset;
    const Lexicon *lexicon;
    const Project *project;
    Diagnostics *diagnostics;
    GPtrArray *machines;
    GPtrArray *tables;
    GHashTable *paths; // canonical, of the files read so far
} Load;

typedef struct Format {
    const char *endings[4];
    void (*read)(const Load *load, const Source *source, bool subject);
} Format;

static bool declares(const TableDeclaration *table, const char *path) {
    g_autofree char *tail = g_strconcat("/", table->file.text, NULL);
    return !strcmp(path, table->file.text) || g_str_has_suffix(path, tail);
}

static void add_table(const Load *load, const Grid *grid, bool subject) {
    const TableDeclaration *declaration = NULL;
    for (guint i = 0; i < load->project->tables->len && !declaration; i++)
        if (declares(load->project->tables->pdata[i], grid->source->path))
            declaration = load->project->tables->pdata[i];
    Table *table = table_read(load->dataset->arena, grid, declaration, load->diagnostics);
    if (!table)
        return;
    table->subject = subject;
    g_ptr_array_add(load->tables, table);
    for (guint i = 0; i < table->slots->len; i++) {
        Slot *slot = table->slots->pdata[i];
        if (!slot->declared.name.text &&
            (g_hash_table_contains(load->project->listed, slot->header) ||
             g_hash_table_contains(load->project->listed,
                                   table_identifier(load->dataset->arena, slot->header))))
            slot->declared.form = CELL_LIST;
    }
}

static void read_csv(const Load *load, const Source *source, bool subject) {
    const Grid *grid = csv_read(load->dataset->arena, source, load->diagnostics);
    if (grid)
        add_table(load, grid, subject);
}

static void read_machine(const Load *load, const Source *source, bool subject) {
    Machine *machine = machine_read(load->dataset->arena, load->lexicon, source, load->diagnostics);
    if (machine) {
        machine->subject = subject;
        g_ptr_array_add(load->machines, machine);
    }
}

static const Format FORMATS[] = {
    {{".mch"}, read_machine},
    {{".csv", ".tsv", ".txt"}, read_csv},
};

static const Format *format_of(FileName file, Diagnostics *diagnostics) {
    g_autofree char *path = g_ascii_strdown(file.path, -1);
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        for (const char *const *ending = FORMATS[i].endings; *ending; ending++) {
            if (g_str_has_suffix(path, *ending))
                return &FORMATS[i];
            g_string_append_printf(known, "%s%s", known->len ? ", " : "", *ending);
        }
    }
    diagnose_error(diagnostics, file.place, "cannot tell the format of '%s'; its name must end in one of %s",
                   file.path, known->str);
    return NULL;
}

static void read_files(const Load *load, const GArray *files, bool subject) {
    for (guint i = 0; i < files->len; i++) {
        const FileName file = g_array_index(files, FileName, i);
        if (!g_hash_table_add(load->paths, g_canonicalize_filename(file.path, NULL))) {
            diagnose_error(load->diagnostics, file.place,
                           "'%s' is named twice; a file is either reference or subject, once", file.path);
            continue;
        }
        const Format *format = format_of(file, load->diagnostics);
        const Source *source = format ? source_read(load->dataset->arena, file, load->diagnostics) : NULL;
        if (source) {
            g_ptr_array_add(load->dataset->sources, (void *)source);
            format->read(load, source, subject);
        }
    }
}

Dataset *dataset_load(Arena *arena, const Lexicon *lexicon, const Project *project, const DatasetFiles *files,
                      GHashTable *hints, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    Dataset *dataset = dataset_new(arena, files->name);
    dataset->hints = hints;
    g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const Load load = {dataset, lexicon, project, diagnostics, arena_list(arena), arena_list(arena), paths};
    read_files(&load, files->reference, false);
    read_files(&load, files->subject, true);
    const bool loaded = diagnostics_errors(diagnostics) == errors &&
                        inference_add_types(dataset, project->types, diagnostics) &&
                        constants_add_sets(dataset, load.machines, diagnostics) &&
                        inference_type_tables(dataset, project->types, load.tables, diagnostics) &&
                        constants_add_columns(dataset, load.machines, diagnostics) &&
                        columns_add(dataset, load.tables, diagnostics);
    return loaded ? dataset : NULL;
}

static bool declares_any(const TableDeclaration *table, const GArray *files) {
    for (guint i = 0; i < files->len; i++)
        if (declares(table, g_array_index(files, FileName, i).path))
            return true;
    return false;
}

void project_check_tables(const Project *project, Diagnostics *diagnostics) {
    for (guint t = 0; t < project->tables->len; t++) {
        const TableDeclaration *table = project->tables->pdata[t];
        bool used = false;
        for (guint d = 0; d < project->datasets->len; d++) {
            const DatasetFiles *files = project->datasets->pdata[d];
            used = used || declares_any(table, files->reference) || declares_any(table, files->subject);
        }
        if (!used)
            diagnose_warning(diagnostics, table->file.place,
                             "no reference or subject file is named '%s', so this declaration does nothing",
                             table->file.text);
    }
}
