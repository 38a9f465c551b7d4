#include "engine/workspace.h"

#include "base/version.h"
#include "datasets/formats/formats.h"
#include "datasets/formula/parser.h"
#include "datasets/load.h"
#include "engine/describe.h"
#include "engine/histories/spans.h"
#include "rules/pack.h"
#include "rules/probe.h"

#include <string.h>
#include <sys/stat.h>

static void add_files(GArray *files, const GPtrArray *paths) {
    for (guint i = 0; i < paths->len; i++) {
        const FileName file = {paths->pdata[i], NOWHERE};
        g_array_append_val(files, file);
    }
}

// Data named by flags needs no project file, and one that happens to lie here is not read.
static const char *project_path(Arena *arena, const Request *request) {
    if (request->project && g_file_test(request->project, G_FILE_TEST_IS_DIR))
        return arena_adopt(arena, g_build_filename(request->project, DEFAULT_PROJECT, NULL), g_free);
    if (request->project || request->reference->len || request->subject->len)
        return request->project;
    return g_file_test(DEFAULT_PROJECT, G_FILE_TEST_EXISTS) ? DEFAULT_PROJECT : NULL;
}

// JSON is YAML, so a project may be written in either. A broken one is for its reader to report.
static bool may_be_project(const char *path) {
    return g_str_has_suffix(path, ".yaml") || g_str_has_suffix(path, ".yml") ||
           (g_str_has_suffix(path, ".json") && project_is_in(path));
}

// Rule files from flags take the place of the project's, and data files join each of its data sets.
Project *project_open(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const char *path = project_path(arena, request);
    if (path && (g_str_has_suffix(path, ".rules") || (path_is_data(path) && !may_be_project(path)))) {
        diagnose_error(diagnostics, NOWHERE,
                       "'%s' is not a project file; name it with --subject, --reference or --rules", path);
        return NULL;
    }
    Project *project =
        path ? project_read(arena, (FileName){path, NOWHERE}, diagnostics) : project_new(arena);
    if (!project)
        return NULL;
    if (request->rules->len)
        g_array_set_size(project->rules, 0);
    add_files(project->rules, request->rules);
    for (guint i = 0; i < project->datasets->len; i++) {
        const DatasetFiles *files = project->datasets->pdata[i];
        add_files(files->reference, request->reference);
        add_files(files->subject, request->subject);
    }
    project_check_tables(project, diagnostics);
    return project;
}

static bool choose_dataset(Arena *arena, Project *project, const char *name, Diagnostics *diagnostics) {
    Nearest nearest = {.wanted = name};
    for (guint i = 0; i < project->datasets->len; i++) {
        DatasetFiles *files = project->datasets->pdata[i];
        if (!strcmp(files->name, name)) {
            project->datasets = arena_list(arena);
            g_ptr_array_add(project->datasets, files);
            return true;
        }
        nearest_offer(&nearest, files->name);
    }
    return diagnose_error(diagnostics, NOWHERE, "the project has no data set named '%s'%s", name,
                          nearest_hint(&nearest, arena));
}

static bool read_rules(const Workspace *workspace, Diagnostics *diagnostics) {
    const GArray *defines = workspace->project->defines;
    bool read = true;
    for (guint i = 0; i < defines->len; i++)
        read &= rule_book_define(workspace->arena, workspace->lexicon, workspace->book,
                                 &g_array_index(defines, ProjectDefine, i), diagnostics);
    for (guint i = 0; i < workspace->project->rules->len; i++) {
        const Source *source = rule_source_read(
            workspace->arena, g_array_index(workspace->project->rules, FileName, i), diagnostics);
        read &= source &&
                rule_book_read(workspace->arena, workspace->lexicon, workspace->book, source, diagnostics);
    }
    return read;
}

static void find_listed(const Workspace *workspace) {
    GHashTable *listed = workspace->project->listed;
    GHashTableIter each;
    g_hash_table_iter_init(&each, workspace->book->defines);
    for (void *define; g_hash_table_iter_next(&each, NULL, &define);)
        node_listed_names(((const Definition *)define)->body, listed);
    for (guint i = 0; i < workspace->book->rules->len; i++)
        node_listed_names(((const RuleText *)workspace->book->rules->pdata[i])->formula, listed);
    if (workspace->formula)
        node_listed_names(workspace->formula, listed);
    g_hash_table_iter_init(&each, workspace->book->defaults);
    for (void *name, *defaults; g_hash_table_iter_next(&each, &name, &defaults);)
        if (!g_hash_table_contains(workspace->book->defines, name))
            node_listed_names(((const Definition *)((const GPtrArray *)defaults)->pdata[0])->body, listed);
    // A define may be another name for a column, or for such a define.
    for (bool grown = true; grown;) {
        grown = false;
        g_hash_table_iter_init(&each, workspace->book->defines);
        for (void *name, *define; g_hash_table_iter_next(&each, &name, &define);) {
            const Node *body = ((const Definition *)define)->body;
            if (body->op == OP_NAME && g_hash_table_contains(listed, name))
                grown |= g_hash_table_add(listed, (void *)body->name);
        }
    }
}

static bool read_formula(Workspace *workspace, const char *text, Diagnostics *diagnostics) {
    const Source *source = source_from_text(workspace->arena, "<formula>", text);
    workspace->formula =
        formula_parse(workspace->arena, workspace->lexicon, (Place){source, 0, source->length}, diagnostics);
    return workspace->formula != NULL;
}

static bool has_subject(const Dataset *dataset) {
    for (guint i = 0; i < dataset->columns->len; i++)
        if (dataset_column(dataset, i)->subject)
            return true;
    return false;
}

// The first attempt says nothing unless it stands. Where it fails, or leaves a column without a type, the
// rules may tell what the data did not.
static void load_station(const Workspace *workspace, const DatasetFiles *files, unsigned needs,
                         Station *station, Diagnostics *diagnostics) {
    g_autoptr(Diagnostics) first = diagnostics_new();
    Dataset *dataset =
        dataset_load(workspace->arena, workspace->lexicon, workspace->project, files, NULL, first);
    GPtrArray *rules =
        dataset && (needs & NEED_RULES) ? rules_prepare(dataset, workspace->book, first) : NULL;
    GHashTable *hints =
        dataset && (needs & (NEED_RULES | NEED_FORMULA)) && (!rules || dataset_has_loose_column(dataset))
            ? hints_gather(dataset, workspace->book, workspace->formula, diagnostics)
            : NULL;
    if (hints) {
        dataset =
            dataset_load(workspace->arena, workspace->lexicon, workspace->project, files, hints, diagnostics);
        rules = dataset && (needs & NEED_RULES) ? rules_prepare(dataset, workspace->book, diagnostics) : NULL;
    } else {
        diagnostics_append(diagnostics, first);
    }
    station->dataset = dataset;
    station->rules = rules;
}

// A history with gaps can be neither checked nor rated. Only one that is declared so is passed over.
static bool leave_out(const Workspace *workspace, const DatasetFiles *files, const Station *station,
                      Diagnostics *diagnostics) {
    if (!files->partial)
        return history_check_gaps(station->dataset, false, diagnostics);
    g_ptr_array_add(workspace->partial, (void *)files->name);
    return workspace->partial->len < workspace->project->datasets->len ||
           diagnose_error(diagnostics, NOWHERE,
                          "the data set '%s' is a partial history; 'wheeltap complete' finds its outputs",
                          files->name);
}

static bool open_station(const Workspace *workspace, const DatasetFiles *files, unsigned needs,
                         Diagnostics *diagnostics) {
    Arena *arena = workspace->arena;
    Station *station = ARENA_NEW(arena, Station);
    station->label =
        workspace->project->datasets->len > 1 ? arena_printf(arena, "data set '%s'", files->name) : "data";
    load_station(workspace, files, needs, station, diagnostics);
    if (!station->dataset)
        return false;
    if ((needs & (NEED_RULES | NEED_SUBJECT)) && !(needs & NEED_GAPS) &&
        history_has_gaps(station->dataset->history))
        return leave_out(workspace, files, station, diagnostics);
    g_ptr_array_add(workspace->stations, station);
    if ((needs & NEED_SUBJECT) && !has_subject(station->dataset))
        return diagnose_error(diagnostics, NOWHERE,
                              "the %s has no column to mutate; name the control tables with --subject, or "
                              "under 'subject' in the project",
                              station->label);
    if (!(needs & NEED_RULES))
        return true;
    if (!station->rules && workspace->project->datasets->len > 1)
        diagnose_note(diagnostics, NOWHERE, "in the %s", station->label);
    if (station->rules && !station->rules->len && !workspace->project->rules->len)
        return diagnose_error(
            diagnostics, NOWHERE,
            "there are no rules; name a rule file with --rules, or under 'rules' in the project");
    if (station->rules && !station->rules->len)
        diagnose_warning(diagnostics, NOWHERE, "%s",
                         workspace->book->rules->len
                             ? "no rule is run, as each lacks a word; bind the words to columns with 'define'"
                             : "the rule files hold no rule");
    return station->rules != NULL;
}

Workspace *workspace_load(Arena *arena, Project *project, const char *formula, unsigned needs,
                          Diagnostics *diagnostics) {
    Workspace *workspace = ARENA_NEW(arena, Workspace);
    *workspace = (Workspace){arena, lexicon_new(arena), project, rule_book_new(arena), arena_list(arena),
                             NULL,  arena_list(arena)};
    const bool read = (!(needs & (NEED_RULES | NEED_FORMULA)) || read_rules(workspace, diagnostics)) &&
                      (!(needs & NEED_FORMULA) || read_formula(workspace, formula, diagnostics));
    if (read)
        find_listed(workspace);
    for (guint i = 0; i < project->datasets->len; i++)
        if (!open_station(workspace, project->datasets->pdata[i], read ? needs : 0, diagnostics))
            return NULL;
    return diagnostics_errors(diagnostics) ? NULL : workspace;
}

Workspace *workspace_open(Arena *arena, const Request *request, unsigned needs, Diagnostics *diagnostics) {
    Project *project = project_open(arena, request, diagnostics);
    if (!project || (request->dataset && !choose_dataset(arena, project, request->dataset, diagnostics)))
        return NULL;
    if ((needs & NEED_INPUT) && !project->source && !request->rules->len && !request->subject->len &&
        !request->reference->len) {
        diagnose_error(
            diagnostics, NOWHERE,
            "there is no %s in this folder; name a project, or use --rules, --reference and --subject",
            DEFAULT_PROJECT);
        return NULL;
    }
    return workspace_load(arena, project, request->operand, needs, diagnostics);
}

void document_add_input(json_t *document, const char *path, const char *sha256) {
    json_t *inputs = json_object_get(document, "inputs");
    g_autoptr(json_t) input = json_pack("{s:o, s:s}", "path", json_text(path), "sha256", sha256);
    for (size_t i = 0; i < json_array_size(inputs); i++)
        if (json_equal(json_array_get(inputs, i), input))
            return;
    json_array_append(inputs, input);
}

static void add_sources(json_t *document, const GPtrArray *sources) {
    for (guint i = 0; i < sources->len; i++) {
        const Source *source = sources->pdata[i];
        document_add_input(document, source->path, source->sha256);
    }
}

static json_t *describe_not_run(const Workspace *workspace) {
    json_t *rules = json_array();
    for (guint r = 0; r < workspace->book->rules->len; r++) {
        const RuleText *rule = workspace->book->rules->pdata[r];
        for (guint s = 0; s < workspace->stations->len; s++) {
            const Dataset *dataset = ((const Station *)workspace->stations->pdata[s])->dataset;
            const GPtrArray *words = rule_unbound_words(workspace->book, dataset, rule);
            if (!words->len)
                continue;
            json_t *unbound = json_array();
            for (guint i = 0; i < words->len; i++)
                json_array_append_new(unbound, json_text(words->pdata[i]));
            json_array_append_new(rules,
                                  json_pack("{s:s, s:o, s:s*}", "name", rule->name, "unbound", unbound,
                                            "dataset", workspace->stations->len > 1 ? dataset->name : NULL));
        }
    }
    return rules;
}

static void add_histories(json_t *document, const Workspace *workspace) {
    g_autoptr(json_t) histories = json_array();
    g_autoptr(json_t) partial = json_array();
    for (guint i = 0; i < workspace->stations->len; i++) {
        const Dataset *dataset = ((const Station *)workspace->stations->pdata[i])->dataset;
        if (dataset->history)
            json_array_append_new(histories, describe_history(dataset));
    }
    for (guint i = 0; i < workspace->partial->len; i++)
        json_array_append_new(partial, json_text(workspace->partial->pdata[i]));
    if (json_array_size(histories))
        json_object_set(document, "histories", histories);
    if (json_array_size(partial))
        json_object_set(document, "partial", partial);
}

json_t *workspace_document(const Workspace *workspace, const char *command) {
    json_t *document =
        json_pack("{s:s, s:s, s:[]}", "command", command, "version", WHEELTAP_VERSION, "inputs");
    if (workspace->project->source)
        document_add_input(document, workspace->project->source->path, workspace->project->source->sha256);
    add_sources(document, workspace->book->sources);
    for (guint i = 0; i < workspace->stations->len; i++)
        add_sources(document, ((const Station *)workspace->stations->pdata[i])->dataset->sources);
    if (g_hash_table_size(workspace->book->defaults))
        json_object_set_new(document, "not_run", describe_not_run(workspace));
    if (g_strv_contains((const char *const[]){"check", "rate", "mine", "complete", NULL}, command))
        add_histories(document, workspace);
    return document;
}

json_t *document_environment(json_t *document) {
    if (!json_object_get(document, "environment"))
        json_object_set_new(document, "environment", json_object());
    return json_object_get(document, "environment");
}

bool document_spares(const json_t *document, const char *path, Diagnostics *diagnostics) {
    const json_t *inputs = json_object_get(document, "inputs");
    struct stat target;
    struct stat input;
    for (size_t i = 0; i < json_array_size(inputs) && !stat(path, &target); i++)
        if (!stat(json_string_value(json_object_get(json_array_get(inputs, i), "path")), &input) &&
            input.st_dev == target.st_dev && input.st_ino == target.st_ino)
            return diagnose_error(diagnostics, NOWHERE, "'%s' is an input, and inputs are never written",
                                  path);
    return true;
}

json_t *workspace_columns(const Workspace *workspace) {
    g_autoptr(json_t) columns = json_object();
    for (guint s = 0; s < workspace->stations->len; s++) {
        const Station *station = workspace->stations->pdata[s];
        for (guint i = 0; i < station->dataset->columns->len; i++) {
            const Column *column = dataset_column(station->dataset, i);
            if (!column->subject)
                continue;
            bool read = json_is_true(json_object_get(json_object_get(columns, column->name), "read"));
            for (guint r = 0; r < station->rules->len; r++)
                read |= rule_reads(station->rules->pdata[r], column);
            json_object_set_new(columns, column->name,
                                json_pack("{s:s, s:o, s:b}", "name", column->name, "path",
                                          json_text(column->path), "read", read));
        }
    }
    return json_values(columns);
}
