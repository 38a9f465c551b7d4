#include "datasets/load.h"

#include "datasets/formats/constants.h"
#include "datasets/formats/formats.h"
#include "datasets/formats/machine.h"
#include "datasets/histories/signals.h"
#include "datasets/histories/statement.h"
#include "datasets/tables/columns.h"
#include "datasets/tables/inference.h"

#include <string.h>

typedef struct Load {
    Dataset *dataset;
    const Lexicon *lexicon;
    const Project *project;
    Diagnostics *diagnostics;
    GPtrArray *machines;
    GPtrArray *types;
    GHashTable *paths; // canonical, of the files read so far
    GArray *statements;
} Load;

static void add_table(const Load *load, const Input *input, const Grid *grid, bool subject) {
    Arena *arena = load->dataset->arena;
    const TableDeclaration *declared = input_declaration(input, grid->name);
    if (declared && declared->ignored)
        return;
    Table *table =
        table_read(arena, grid, grid->declaration ? grid->declaration : declared, load->diagnostics);
    if (!table && input->grids->len > 1) {
        g_autofree char *name = g_path_get_basename(grid->source->path);
        diagnose_note(load->diagnostics, NOWHERE, "if this is no table, declare '%s#%s' with 'ignore: true'",
                      name, grid->name);
    }
    if (!table)
        return;
    table->subject = subject && !(declared && declared->reference);
    g_ptr_array_add(load->dataset->tables, table);
    for (guint i = 0; i < table->slots->len; i++) {
        Slot *slot = table->slots->pdata[i];
        if (!slot->declared.name.text &&
            (g_hash_table_contains(load->project->listed, slot->header) ||
             g_hash_table_contains(load->project->listed, table_identifier(arena, slot->short_header))))
            slot->declared.form = CELL_LIST;
    }
}

static void add_input(const Load *load, const Input *input, bool subject) {
    g_ptr_array_add(load->dataset->sources, (void *)input->source);
    g_ptr_array_extend(load->types, input->types, NULL, NULL);
    for (guint i = 0; i < input->grids->len; i++)
        add_table(load, input, input->grids->pdata[i], subject);
    for (guint i = 0; i < input->facts->len; i++)
        g_array_index(input->facts, Statement, i).subject = subject;
    g_array_append_vals(load->statements, input->facts->data, input->facts->len);
    Machine *machine =
        path_is_machine(input->source->path)
            ? machine_read(load->dataset->arena, load->lexicon, input->source, load->diagnostics)
            : NULL;
    if (machine) {
        machine->subject = subject;
        g_ptr_array_add(load->machines, machine);
    }
}

static void read_files(const Load *load, const GArray *files, bool subject) {
    for (guint i = 0; i < files->len; i++) {
        const FileName file = g_array_index(files, FileName, i);
        if (!g_hash_table_add(load->paths, g_canonicalize_filename(file.path, NULL))) {
            diagnose_error(load->diagnostics, file.place,
                           "'%s' is named twice; a file is either reference or subject, once", file.path);
            continue;
        }
        const Input *input = input_read(load->dataset->arena, load->project, file, load->diagnostics);
        if (input)
            add_input(load, input, subject);
    }
}

Dataset *dataset_load(Arena *arena, const Lexicon *lexicon, const Project *project, const DatasetFiles *files,
                      GHashTable *hints, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    Dataset *dataset = dataset_new(arena, files->name);
    dataset->hints = hints;
    g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const Load load = {dataset,           lexicon,           project, diagnostics,
                       arena_list(arena), arena_list(arena), paths,   arena_vector(arena, sizeof(Statement))};
    g_ptr_array_extend(load.types, project->types, NULL, NULL);
    read_files(&load, files->reference, false);
    read_files(&load, files->subject, true);
    const bool loaded = diagnostics_errors(diagnostics) == errors &&
                        inference_add_types(dataset, load.types, diagnostics) &&
                        constants_add_sets(dataset, load.machines, diagnostics) &&
                        inference_type_tables(dataset, load.types, dataset->tables, diagnostics) &&
                        constants_add_columns(dataset, load.machines, diagnostics) &&
                        columns_add(dataset, dataset->tables, diagnostics) &&
                        signals_add(dataset, project, load.statements, diagnostics);
    return loaded ? dataset : NULL;
}

static bool declares_any(const TableDeclaration *table, const GArray *files) {
    for (guint i = 0; i < files->len; i++)
        if (declaration_is_for(table, g_array_index(files, FileName, i).path))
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
