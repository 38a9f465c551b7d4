#include "datasets/project.h"

#include "datasets/formats/yaml.h"
#include "datasets/project/declarations.h"
#include "datasets/project/history.h"

#include <string.h>

static const char DEFAULT_LIBRARY[] = "wheeltap.mutators";
static const char DEFAULT_VERDICTS[] = "wheeltap.verdicts";
static const char KEYS[] = "rules define reference subject datasets types tables encoding thresholds "
                           "proximity mutators verdicts controller history";

static DatasetFiles *files_new(Arena *arena, const char *name) {
    DatasetFiles *files = ARENA_NEW(arena, DatasetFiles);
    *files = (DatasetFiles){name, arena_vector(arena, sizeof(FileName)),
                            arena_vector(arena, sizeof(FileName)), false};
    return files;
}

Project *project_new(Arena *arena) {
    Project *project = ARENA_NEW(arena, Project);
    *project = (Project){
        .rules = arena_vector(arena, sizeof(FileName)),
        .defines = arena_vector(arena, sizeof(ProjectDefine)),
        .types = arena_list(arena),
        .tables = arena_list(arena),
        .datasets = arena_list(arena),
        .signals = arena_list(arena),
        .thresholds = {0.01, 0.1, 0.7, 0.97},
        .mutators = {DEFAULT_LIBRARY, NOWHERE},
        .verdicts = {DEFAULT_VERDICTS, NOWHERE},
        .listed = arena_name_table(arena),
    };
    g_ptr_array_add(project->datasets, files_new(arena, UNNAMED_DATASET));
    return project;
}

TableDeclaration *table_declaration_new(Arena *arena) {
    TableDeclaration *table = ARENA_NEW(arena, TableDeclaration);
    *table =
        (TableDeclaration){.key_headers = arena_vector(arena, sizeof(Named)), .columns = arena_list(arena)};
    return table;
}

static FileName file_name(const ProjectReader *reader, const Tree *node) {
    const char *path = setting_text(reader, node).text;
    const bool as_is = g_path_is_absolute(path) || names_pack(path) || !strcmp(reader->folder, ".");
    return (FileName){as_is ? path : arena_printf(reader->arena, "%s/%s", reader->folder, path), node->place};
}

static void read_files(const ProjectReader *reader, const Tree *node, GArray *files) {
    const GPtrArray *items = node ? setting_list(reader, node) : NULL;
    for (guint i = 0; items && i < items->len; i++) {
        const FileName file = file_name(reader, items->pdata[i]);
        g_array_append_val(files, file);
    }
}

// Each data set has the files at the top of the project, and then its own.
static void read_datasets(const ProjectReader *reader, const Tree *root) {
    GPtrArray *datasets = reader->project->datasets;
    const GPtrArray *named =
        tree_entry(root, "datasets") ? setting_entries(reader, tree_entry(root, "datasets")) : NULL;
    const guint count = named ? named->len : 0;
    g_ptr_array_set_size(datasets, 0);
    for (guint i = 0; i < MAX(count, 1); i++) {
        const Tree *own = count ? named->pdata[i] : NULL;
        DatasetFiles *files = files_new(reader->arena, own ? own->key->text : UNNAMED_DATASET);
        read_files(reader, tree_entry(root, "reference"), files->reference);
        read_files(reader, tree_entry(root, "subject"), files->subject);
        if (own) {
            setting_allow(reader, own, "reference subject partial");
            files->partial = setting_flag(reader, tree_entry(own, "partial"));
            read_files(reader, tree_entry(own, "reference"), files->reference);
            read_files(reader, tree_entry(own, "subject"), files->subject);
        }
        g_ptr_array_add(datasets, files);
    }
}

static void read_thresholds(const ProjectReader *reader, const Tree *node) {
    const GPtrArray *items = setting_list(reader, node);
    double *thresholds = reader->project->thresholds;
    bool valid = items->len == THRESHOLD_COUNT;
    for (guint i = 0; valid && i < THRESHOLD_COUNT; i++) {
        char *end = NULL;
        thresholds[i] = g_ascii_strtod(((const Tree *)items->pdata[i])->text, &end);
        valid = !*end && thresholds[i] > (i ? thresholds[i - 1] : 0) && thresholds[i] <= 1;
    }
    if (!valid)
        diagnose_error(
            reader->diagnostics, node->place,
            "'thresholds' is four rising ratios above 0 and up to 1, such as [0.01, 0.1, 0.7, 0.97]");
}

static void read_proximity(const ProjectReader *reader, const Tree *node) {
    static const char *const HOPS[GRAPH_COUNT] = {"l-hop", "c-hop"};
    setting_allow(reader, node, "l-hop c-hop");
    for (int graph = 0; graph < GRAPH_COUNT; graph++)
        if (tree_entry(node, HOPS[graph]))
            reader->project->graphs[graph] = setting_names(reader, tree_entry(node, HOPS[graph]));
}

const char *role_name(Role role) {
    static const char *const NAMES[ROLE_COUNT] = {"path",    "entry",     "normal",        "reverse",
                                                  "signals", "conflicts", "point-sections"};
    return NAMES[role];
}

static void read_controller(const ProjectReader *reader, const Tree *node) {
    setting_allow(reader, node, "path entry normal reverse signals conflicts point-sections");
    for (Role role = 0; role < ROLE_COUNT; role++)
        if (tree_entry(node, role_name(role)))
            reader->project->controller[role] = setting_text(reader, tree_entry(node, role_name(role)));
    if (!tree_entry(node, "path"))
        diagnose_error(reader->diagnostics, node->key->place,
                       "a controller needs a 'path': the column that lists the sections of each route");
}

// To YAML, the empty set is an empty map.
static void read_define(const ProjectReader *reader, const Tree *node) {
    const bool empty_set = node->tag == TREE_MAP && !tree_count(node);
    const ProjectDefine define = {setting_text(reader, node->key),
                                  empty_set ? (Named){"{}", node->place} : setting_text(reader, node)};
    g_array_append_val(reader->project->defines, define);
}

static void read_each(const ProjectReader *reader, const Tree *map,
                      void (*read)(const ProjectReader *, const Tree *)) {
    const GPtrArray *entries = map ? setting_entries(reader, map) : NULL;
    for (guint i = 0; entries && i < entries->len; i++)
        read(reader, entries->pdata[i]);
}

Project *project_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    const Source *source = source_read(arena, file, diagnostics);
    const Tree *root = source ? yaml_read(arena, source, diagnostics) : NULL;
    if (!root)
        return NULL;
    Project *project = project_new(arena);
    project->source = source;
    const ProjectReader reader = {arena, diagnostics, project,
                                  arena_adopt(arena, g_path_get_dirname(file.path), g_free)};
    setting_allow(&reader, root, KEYS);
    project->encoding = setting_encoding(&reader, root);
    read_files(&reader, tree_entry(root, "rules"), project->rules);
    read_each(&reader, tree_entry(root, "define"), read_define);
    read_each(&reader, tree_entry(root, "types"), declare_type);
    read_each(&reader, tree_entry(root, "tables"), declare_table);
    read_datasets(&reader, root);
    if (tree_entry(root, "thresholds"))
        read_thresholds(&reader, tree_entry(root, "thresholds"));
    if (tree_entry(root, "proximity"))
        read_proximity(&reader, tree_entry(root, "proximity"));
    if (tree_entry(root, "controller"))
        read_controller(&reader, tree_entry(root, "controller"));
    if (tree_entry(root, "history"))
        declare_history(&reader, tree_entry(root, "history"));
    const Tree library = {.text = DEFAULT_LIBRARY};
    project->mutators =
        file_name(&reader, tree_entry(root, "mutators") ? tree_entry(root, "mutators") : &library);
    const Tree verdicts = {.text = DEFAULT_VERDICTS};
    project->verdicts =
        file_name(&reader, tree_entry(root, "verdicts") ? tree_entry(root, "verdicts") : &verdicts);
    return diagnostics_errors(diagnostics) == errors ? project : NULL;
}

// A list of records under one of a project's keys is data that happens to use the word.
bool project_is_in(const char *path) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    g_auto(GStrv) keys = g_strsplit(KEYS, " ", -1);
    const Source *source = source_read(arena, (FileName){path, NOWHERE}, ignored);
    const Tree *root = source ? yaml_read(arena, source, ignored) : NULL;
    guint known = 0;
    for (guint i = 0; i < tree_count(root) && root->tag == TREE_MAP; i++) {
        const Tree *entry = tree_item(root, i);
        const bool records =
            entry->tag == TREE_LIST && tree_count(entry) && tree_item(entry, 0)->tag == TREE_MAP;
        known += !records && g_strv_contains((const char *const *)keys, entry->key->text);
    }
    return 2 * known > tree_count(root) ||
           (known && (tree_entry(root, "subject") || tree_entry(root, "datasets")));
}
