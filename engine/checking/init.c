#include "engine/checking/init.h"

#include "base/store.h"
#include "datasets/tables/table.h"
#include "engine/checking/init/draft.h"
#include "engine/checking/init/guess.h"
#include "engine/describe.h"

#include <string.h>

static void add_file(GArray *files, const char *path) {
    const FileName file = {path, NOWHERE};
    g_array_append_val(files, file);
}

static void add_listed(void *path, void *files) {
    add_file(files, path);
}

static Project *project_of(Arena *arena, const Request *request) {
    Project *project = project_new(arena);
    const DatasetFiles *files = project->datasets->pdata[0];
    for (guint i = 0; i < request->files->len; i++) {
        const char *path = request->files->pdata[i];
        add_file(names_pack(path) || g_str_has_suffix(path, ".rules") ? project->rules : files->subject,
                 path);
    }
    g_ptr_array_foreach(request->subject, add_listed, files->subject);
    g_ptr_array_foreach(request->reference, add_listed, files->reference);
    g_ptr_array_foreach(request->rules, add_listed, project->rules);
    guess_tables(arena, project, files->reference);
    guess_tables(arena, project, files->subject);
    return project;
}

static bool loads(Project *project) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    Project trial = *project;
    trial.listed = arena_name_table(arena);
    return workspace_load(arena, &trial, NULL, NEED_RULES, ignored) != NULL;
}

// A word whose column has the wrong type for the pack was a wrong guess.
static void bind_words(Arena *arena, Project *project, const Dataset *dataset) {
    GArray *guessed = guess_words(arena, dataset);
    add_file(project->rules, PACK_PREFIX "routes");
    g_array_append_vals(project->defines, guessed->data, guessed->len);
    if (!guessed->len || loads(project))
        return;
    g_array_set_size(project->defines, 0);
    for (guint i = 0; i < guessed->len; i++) {
        g_array_append_val(project->defines, g_array_index(guessed, ProjectDefine, i));
        if (!loads(project))
            g_array_set_size(project->defines, project->defines->len - 1);
    }
}

static json_t *describe_project(const Workspace *workspace, const char *path) {
    const Station *station = workspace->stations->pdata[0];
    json_t *tables = json_array();
    for (guint i = 0; i < station->dataset->tables->len; i++) {
        const Table *table = station->dataset->tables->pdata[i];
        if (!table->grid->declaration)
            json_array_append_new(
                tables, json_pack("{s:o, s:o, s:o, s:o, s:b}", "name", json_text(table->name), "file",
                                  json_text(table->grid->source->path), "rows", json_count(table->rows),
                                  "columns", json_count(table->slots->len), "subject", table->subject));
    }
    json_t *defines = json_object();
    for (guint i = 0; i < workspace->project->defines->len; i++) {
        const ProjectDefine *define = &g_array_index(workspace->project->defines, ProjectDefine, i);
        json_object_set_new(defines, define->name.text, json_text(define->formula.text));
    }
    json_t *document = workspace_document(workspace, "init");
    json_object_update_new(document,
                           json_pack("{s:o, s:o, s:o, s:o}", "project", json_text(path), "tables", tables,
                                     "defines", defines, "rules_run", json_count(station->rules->len)));
    return document;
}

Outcome init_project(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const char *path = request->output ? request->output : DEFAULT_PROJECT;
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        path = arena_adopt(arena, g_build_filename(path, DEFAULT_PROJECT, NULL), g_free);
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        diagnose_error(diagnostics, NOWHERE,
                       "'%s' exists, and init never overwrites; remove it, or name another with --output",
                       path);
        return (Outcome){0};
    }
    Project *project = project_of(arena, request);
    const DatasetFiles *files = project->datasets->pdata[0];
    if (!files->subject->len && !files->reference->len) {
        diagnose_error(diagnostics, NOWHERE,
                       "init needs a file to look at, as in: wheeltap init routes.xlsx");
        return (Outcome){0};
    }
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    const Workspace *plain = project->rules->len ? NULL : workspace_load(arena, project, NULL, 0, ignored);
    if (plain)
        bind_words(arena, project, ((const Station *)plain->stations->pdata[0])->dataset);
    const Workspace *workspace =
        workspace_load(arena, project, NULL, project->rules->len ? NEED_RULES : 0, diagnostics);
    g_autofree char *folder = g_path_get_dirname(path);
    if (!workspace || !store_write_new(path, draft_project(workspace, folder), diagnostics))
        return (Outcome){0};
    for (guint i = 0; i < project->tables->len; i++) {
        const TableDeclaration *table = project->tables->pdata[i];
        if (table->ignored)
            diagnose_warning(diagnostics, NOWHERE,
                             "the sheet '%s' of %s does not read as a table, and is left out", table->part,
                             table->file.text);
    }
    return (Outcome){describe_project(workspace, path), false};
}
