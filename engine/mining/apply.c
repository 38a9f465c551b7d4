// The copy keeps the inputs' places relative to one another, so a project file works there as it is. It is
// read back and compared with the mutant, as a copy that differed would confirm the wrong thing.
#include "engine/mining/apply.h"

#include "base/store.h"
#include "datasets/formats/rewrite.h"
#include "engine/describe.h"
#include "engine/mining/identity.h"
#include "engine/mining/mine.h"
#include "engine/mining/standing.h"
#include "reports/sheet/review.h"

typedef struct Copy {
    Arena *arena;
    const Workspace *workspace;
    const Request *request;
    Diagnostics *diagnostics;
    GPtrArray *sources;
    char *root; // the deepest folder that holds them all
} Copy;

static char *absolute(const Copy *copy, const char *path) {
    return arena_adopt(copy->arena, g_canonicalize_filename(path, NULL), g_free);
}

static void add_source(void *source, void *data) {
    Copy *copy = data;
    if (names_pack(((const Source *)source)->path))
        return;
    char *path = absolute(copy, ((const Source *)source)->path);
    size_t shared = 0;
    copy->root = copy->root ? copy->root : arena_string(copy->arena, path);
    for (size_t i = 0; copy->root[i] && copy->root[i] == path[i]; i++)
        shared = path[i] == '/' ? i + 1 : shared;
    copy->root[shared] = '\0';
    g_ptr_array_add(copy->sources, source);
}

static char *copied_path(const Copy *copy, const char *path) {
    return arena_adopt(
        copy->arena, g_build_filename(copy->request->output, absolute(copy, path) + strlen(copy->root), NULL),
        g_free);
}

static bool write_source(const Copy *copy, const Dataset *dataset, const Source *source,
                         const Mutant *mutant) {
    const char *path = copied_path(copy, source->path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777);
    const char *text =
        mutant_changes_source(mutant, source) ? source_rewritten(copy->arena, dataset, source, mutant) : NULL;
    g_autoptr(GBytes) bytes = text ? g_bytes_new_static(text, strlen(text))
                                   : source_read_bytes((FileName){source->path, NOWHERE}, copy->diagnostics);
    return bytes &&
           store_write_bytes(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), copy->diagnostics);
}

static void add_word(GString *command, const char *flag, const char *word) {
    g_autofree char *quoted =
        g_regex_match_simple("^[\\w./+-]+$", word, 0, 0) ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(command, "%s %s", flag, quoted);
}

static GPtrArray *copied_paths(const Copy *copy, const GPtrArray *paths, const char *flag, GString *command) {
    GPtrArray *copied = arena_list(copy->arena);
    for (guint i = 0; i < paths->len; i++) {
        g_ptr_array_add(copied,
                        names_pack(paths->pdata[i]) ? paths->pdata[i] : copied_path(copy, paths->pdata[i]));
        add_word(command, flag, copied->pdata[i]);
    }
    return copied;
}

static Request request_for_copy(const Copy *copy, const Dataset *dataset, GString *command) {
    const Source *project = copy->workspace->project->source;
    Request request = {.project = project ? copied_path(copy, project->path) : NULL,
                       .dataset = dataset_given_name(dataset)};
    if (request.project)
        add_word(command, "", request.project);
    if (request.dataset)
        add_word(command, " --dataset", request.dataset);
    request.rules = copied_paths(copy, copy->request->rules, " --rules", command);
    request.reference = copied_paths(copy, copy->request->reference, " --reference", command);
    request.subject = copied_paths(copy, copy->request->subject, " --subject", command);
    return request;
}

// Some types are known only from the cells that name their elements, and so can change with them.
static void compare_types(const Copy *copy, const Dataset *original, const Dataset *copied) {
    for (guint i = 0; i < original->domains->len; i++) {
        const Domain *domain = original->domains->pdata[i];
        const Domain *other = g_hash_table_lookup(copied->domain_names, domain->name);
        if (!other || other->elements->len != domain->elements->len)
            diagnose_warning(
                copy->diagnostics, NOWHERE,
                "the copy gives the type '%s' other elements; declare them in the project to keep them",
                domain->name);
    }
}

static bool reads_back(const Copy *copy, const Request *request, const Dataset *original,
                       const Mutant *mutant) {
    g_autoptr(Diagnostics) own = diagnostics_new();
    const Workspace *workspace = workspace_open(copy->arena, request, NEED_RULES, own);
    const Dataset *copied = workspace ? ((const Station *)workspace->stations->pdata[0])->dataset : NULL;
    if (!copied)
        return diagnose_error(copy->diagnostics, NOWHERE,
                              "the copy in '%s' does not load, so make the change by hand: %s",
                              copy->request->output, diagnostics_text(own));
    for (guint i = 0; i < original->columns->len; i++) {
        const Column *column = dataset_column(original, i);
        const Column *other = g_hash_table_lookup(copied->column_names, column->name);
        if (!other || strcmp(column_digest(copy->arena, column, mutant),
                             column_digest(copy->arena, other, &(Mutant){0})) != 0)
            return diagnose_error(
                copy->diagnostics, column->place,
                "the copy of '%s' in '%s' is not as the survivor has it, so make the change by hand: %s",
                column->name, copy->request->output, mutant_text(copy->arena, mutant));
    }
    compare_types(copy, original, copied);
    return true;
}

// From the verdict file, which needs no search, or else from a run.
static json_t *find_record(const Copy *copy) {
    const Request *request = copy->request;
    const Verdicts *verdicts =
        verdicts_read(copy->arena, verdict_file(copy->workspace->project, request), copy->diagnostics);
    const Ruling *ruling = verdicts ? verdicts_find(verdicts, request->operand) : NULL;
    if (ruling || !verdicts)
        return ruling ? ruling->record : NULL;
    GHashTable *wanted = arena_name_table(copy->arena);
    g_hash_table_add(wanted, (void *)request->operand);
    g_autoptr(json_t) document = request->run
                                     ? mined_run_load(request->run, copy->diagnostics)
                                     : mine_document(copy->workspace, request, wanted, copy->diagnostics);
    const json_t *item = mined_item(document, request->operand);
    if (document && !item)
        diagnose_error(copy->diagnostics, NOWHERE, UNKNOWN_ID, request->operand);
    return item ? arena_json(copy->arena, review_record(document, item)) : NULL;
}

static const Dataset *resolve(const Copy *copy, const json_t *record, Mutant *mutant) {
    for (guint i = 0; i < copy->workspace->stations->len; i++) {
        const Dataset *dataset = ((const Station *)copy->workspace->stations->pdata[i])->dataset;
        if (!g_strcmp0(dataset_given_name(dataset), json_string_value(json_object_get(record, "dataset"))) &&
            mutant_resolve(copy->arena, dataset, json_object_get(record, "edits"), mutant))
            return dataset;
    }
    diagnose_error(copy->diagnostics, NOWHERE, "%s no longer applies, as its data has changed",
                   copy->request->operand);
    return NULL;
}

static bool can_write(const Copy *copy, const Mutant *mutant) {
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        const Place cell = edit->column->places[edit->key];
        if (rewrite_obstacle(edit->column))
            return diagnose_error(copy->diagnostics, cell.source ? cell : edit->column->place,
                                  "%s, so make the change by hand: %s", rewrite_obstacle(edit->column),
                                  mutant_text(copy->arena, mutant));
    }
    return true;
}

static bool is_free(const char *path) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    return folder ? !g_dir_read_name(folder) : !g_file_test(path, G_FILE_TEST_EXISTS);
}

Outcome apply_survivor(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    if (!request->output || !is_free(request->output)) {
        diagnose_error(diagnostics, NOWHERE, "name a new or empty folder for the copy with --output");
        return (Outcome){0};
    }
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics);
    Copy copy = {arena, workspace, request, diagnostics, arena_list(arena), NULL};
    const json_t *record = workspace ? find_record(&copy) : NULL;
    Mutant mutant;
    const Dataset *dataset = record ? resolve(&copy, record, &mutant) : NULL;
    if (!dataset || !can_write(&copy, &mutant))
        return (Outcome){0};
    if (workspace->project->source)
        add_source((void *)workspace->project->source, &copy);
    g_ptr_array_foreach(workspace->book->sources, add_source, &copy);
    g_ptr_array_foreach(dataset->sources, add_source, &copy);
    for (guint i = 0; i < copy.sources->len; i++)
        if (!write_source(&copy, dataset, copy.sources->pdata[i], &mutant))
            return (Outcome){0};
    g_autoptr(GString) command = g_string_new("wheeltap check");
    const Request again = request_for_copy(&copy, dataset, command);
    if (!reads_back(&copy, &again, dataset, &mutant))
        return (Outcome){0};
    return (Outcome){json_pack("{s:s, s:o, s:o, s:o}", "command", "apply", "output",
                               json_text(request->output), "edits", describe_edits(arena, &mutant), "check",
                               json_text(command->str)),
                     false};
}
