#include "datasets/tables/columns.h"
#include "engine/checking/checking.h"
#include "engine/describe.h"
#include "engine/workspace.h"
#include "gp/library.h"
#include "rules/pack.h"

#include <string.h>

static const char *const SHAPES[] = {
    [SHAPE_RELATION] = "set", [SHAPE_LIST] = "list",     [SHAPE_SETS] = "set",  [SHAPE_SEQUENCES] = "list",
    [SHAPE_SET] = "set",      [SHAPE_SEQUENCE] = "list", [SHAPE_SCALAR] = "one"};

static json_t *describe_column(Arena *arena, const Column *column) {
    json_t *kind = json_array();
    for (unsigned bit = 0; bit < KIND_COUNT; bit++)
        if (column->kind & (1U << bit))
            json_array_append_new(kind, json_string(kind_name((Kind)(1U << bit))));
    json_t *cells = json_object();
    for (uint32_t key = 0; key < column->keys.count; key++)
        if (column->cells[key].count)
            json_object_set_new(cells, column_key_text(arena, column, key),
                                describe_cell(arena, column, column->written[key]));
    return json_pack("{s:s, s:s, s:o, s:s, s:s, s:o, s:b, s:o}", "name", column->name, "identifier",
                     column->identifier, "path", json_text(column->path), "type",
                     type_text(arena, column->loose_type ? column->loose_type : column->type), "cell",
                     SHAPES[column->shape], "kind", kind, "subject", column->subject, "cells", cells);
}

static json_t *describe_types(const Dataset *dataset) {
    json_t *types = json_array();
    for (guint i = 0; i < dataset->domains->len; i++) {
        const Domain *domain = dataset->domains->pdata[i];
        if (domain == dataset->boolean)
            continue;
        json_t *elements = json_array();
        for (guint e = 0; e < domain->elements->len; e++)
            json_array_append_new(elements, json_text(domain->elements->pdata[e]));
        json_array_append_new(types,
                              json_pack("{s:o, s:o}", "name", json_text(domain->name), "elements", elements));
    }
    return types;
}

static bool names_project(const char *path) {
    return g_file_test(path, G_FILE_TEST_IS_DIR) ||
           ((g_str_has_suffix(path, ".yaml") || g_str_has_suffix(path, ".yml")) &&
            (g_str_has_suffix(path, "wheeltap.yaml") || project_is_in(path)));
}

static Outcome show_library(Arena *arena, const char *path, Diagnostics *diagnostics) {
    const Library *library = library_read(arena, (FileName){path, NOWHERE}, diagnostics);
    return (Outcome){library ? json_pack("{s:s, s:o, s:o}", "command", "show", "library", json_text(path),
                                         "mutators", library_describe(library))
                             : NULL,
                     false};
}

static Outcome show_pack(Arena *arena, const char *name, Diagnostics *diagnostics) {
    const Source *source = rule_source_read(arena, (FileName){name, NOWHERE}, diagnostics);
    return (Outcome){
        source ? json_pack("{s:s, s:s, s:s}", "command", "show", "pack", name, "text", source->text) : NULL,
        false};
}

Outcome show_data(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    if (request->operand && names_pack(request->operand))
        return show_pack(arena, request->operand, diagnostics);
    if (request->operand && library_is_stored(request->operand))
        return show_library(arena, request->operand, diagnostics);
    Request asked = *request;
    const char *file = request->operand && !names_project(request->operand) ? request->operand : NULL;
    if (file)
        g_ptr_array_add(asked.subject, (void *)file);
    else
        asked.project = request->operand;
    const Workspace *workspace = workspace_open(arena, &asked, NEED_INPUT, diagnostics);
    if (!workspace)
        return (Outcome){0};
    const Dataset *dataset = ((const Station *)workspace->stations->pdata[0])->dataset;
    if (workspace->stations->len > 1)
        diagnose_warning(diagnostics, NOWHERE, "showing the data set '%s'; choose another with --dataset",
                         dataset->name);
    json_t *columns = json_array();
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if (!file || !strcmp(column_source(column)->path, file))
            json_array_append_new(columns, describe_column(arena, column));
    }
    json_t *document = workspace_document(workspace, "show");
    json_object_set_new(document, "types", describe_types(dataset));
    json_object_set_new(document, "columns", columns);
    return (Outcome){document, false};
}
