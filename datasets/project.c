#include "datasets/project.h"

#include "base/text.h"
#include "datasets/column.h"
#include "datasets/formats/yaml.h"

#include <string.h>

static const char DEFAULT_LIBRARY[] = "wheeltap.mutators";
static const char DEFAULT_VERDICTS[] = "wheeltap.verdicts";

typedef struct ProjectReader {
    Arena *arena;
    Diagnostics *diagnostics;
    Project *project;
    const char *folder;
} ProjectReader;

static DatasetFiles *files_new(Arena *arena, const char *name) {
    DatasetFiles *files = ARENA_NEW(arena, DatasetFiles);
    *files =
        (DatasetFiles){name, arena_vector(arena, sizeof(FileName)), arena_vector(arena, sizeof(FileName))};
    return files;
}

Project *project_new(Arena *arena) {
    Project *project = ARENA_NEW(arena, Project);
    *project = (Project){
        .rules = arena_vector(arena, sizeof(FileName)),
        .types = arena_list(arena),
        .tables = arena_list(arena),
        .datasets = arena_list(arena),
        .thresholds = {0.01, 0.1, 0.7, 0.97},
        .mutators = {DEFAULT_LIBRARY, NOWHERE},
        .verdicts = {DEFAULT_VERDICTS, NOWHERE},
        .listed = arena_name_table(arena),
    };
    g_ptr_array_add(project->datasets, files_new(arena, UNNAMED_DATASET));
    return project;
}

static Named text_of(const ProjectReader *reader, const Yaml *node) {
    if (node->tag != YAML_TEXT || !*node->text)
        diagnose_error(reader->diagnostics, node->place, "expected a single value here");
    return (Named){node->text, node->place};
}

// One value may stand for a list of one.
static const GPtrArray *list_of(const ProjectReader *reader, const Yaml *node) {
    if (node->tag == YAML_LIST)
        return node->items;
    GPtrArray *list = arena_list(reader->arena);
    if (!yaml_is_empty(node))
        g_ptr_array_add(list, (void *)node);
    return list;
}

static const GPtrArray *entries_of(const ProjectReader *reader, const Yaml *node) {
    if (node->tag == YAML_MAP)
        return node->items;
    if (!yaml_is_empty(node))
        diagnose_error(reader->diagnostics, node->place, "expected lines of 'name: value' here");
    return arena_list(reader->arena);
}

// The position of the word among the choices, which have spaces between them; -1 after an error.
static int choose(const ProjectReader *reader, const Yaml *node, const char *choices) {
    g_auto(GStrv) words = g_strsplit(choices, " ", -1);
    Nearest nearest = {.wanted = node->text};
    for (int i = 0; words[i]; i++) {
        if (!strcmp(words[i], node->text))
            return i;
        nearest_offer(&nearest, words[i]);
    }
    g_autofree char *listed = g_strjoinv(", ", words);
    diagnose_error(reader->diagnostics, node->place, "'%s' is not one of %s%s", node->text, listed,
                   nearest_hint(&nearest, reader->arena));
    return -1;
}

// The value of a key, or NULL.
static const Yaml *entry(const Yaml *map, const char *key) {
    for (guint i = 0; map->tag == YAML_MAP && i < map->items->len; i++)
        if (!strcmp(((const Yaml *)map->items->pdata[i])->key->text, key))
            return map->items->pdata[i];
    return NULL;
}

static void allow_keys(const ProjectReader *reader, const Yaml *map, const char *keys) {
    const GPtrArray *entries = entries_of(reader, map);
    for (guint i = 0; i < entries->len; i++)
        choose(reader, ((const Yaml *)entries->pdata[i])->key, keys);
}

static bool flag(const ProjectReader *reader, const Yaml *node) {
    return node && choose(reader, node, "false true") == 1;
}

static FileName file_name(const ProjectReader *reader, const Yaml *node) {
    const char *path = text_of(reader, node).text;
    const bool as_is = g_path_is_absolute(path) || !strcmp(reader->folder, ".");
    return (FileName){as_is ? path : arena_printf(reader->arena, "%s/%s", reader->folder, path), node->place};
}

static void read_files(const ProjectReader *reader, const Yaml *node, GArray *files) {
    const GPtrArray *items = node ? list_of(reader, node) : NULL;
    for (guint i = 0; items && i < items->len; i++) {
        const FileName file = file_name(reader, items->pdata[i]);
        g_array_append_val(files, file);
    }
}

static GArray *names_of(const ProjectReader *reader, const Yaml *node) {
    GArray *names = arena_vector(reader->arena, sizeof(Named));
    const GPtrArray *items = list_of(reader, node);
    for (guint i = 0; i < items->len; i++) {
        const Named name = text_of(reader, items->pdata[i]);
        g_array_append_val(names, name);
    }
    return names;
}

static void read_type(const ProjectReader *reader, const Yaml *node) {
    TypeDeclaration *type = ARENA_NEW(reader->arena, TypeDeclaration);
    type->name = text_of(reader, node->key);
    g_ptr_array_add(reader->project->types, type);
    g_auto(GStrv) bounds = g_strsplit(node->text, "..", 2);
    if (node->tag == YAML_LIST)
        type->elements = names_of(reader, node);
    else if (g_strv_length(bounds) == 2)
        type->is_range = text_to_integer(g_strstrip(bounds[0]), &type->low) &&
                         text_to_integer(g_strstrip(bounds[1]), &type->high) && type->low <= type->high;
    if (!type->elements && !type->is_range && !yaml_is_empty(node) && strcmp(node->text, "open") != 0)
        diagnose_error(reader->diagnostics, node->place,
                       "a type is 'open', a list such as [a, b], or a range such as 0..160");
}

static unsigned read_kind(const ProjectReader *reader, const Yaml *node) {
    unsigned kind = 0;
    const GPtrArray *items = list_of(reader, node);
    for (guint i = 0; i < items->len; i++) {
        const int bit = choose(reader, items->pdata[i], "functional total injective surjective no-repeats");
        kind |= bit < 0 ? 0 : 1U << bit;
    }
    return kind;
}

// A word alone is the type.
static ColumnDeclaration read_column(const ProjectReader *reader, const Yaml *node, const char *keys) {
    ColumnDeclaration column = {.name = text_of(reader, node->key)};
    if (node->tag == YAML_TEXT && *node->text)
        column.type = text_of(reader, node);
    else
        allow_keys(reader, node, keys);
    if (entry(node, "header"))
        column.header = text_of(reader, entry(node, "header"));
    if (entry(node, "type"))
        column.type = text_of(reader, entry(node, "type"));
    if (entry(node, "separator"))
        column.separator = text_of(reader, entry(node, "separator")).text;
    const int form = entry(node, "cell") ? choose(reader, entry(node, "cell"), "set list one") : CELL_SET;
    column.form = form < 0 ? CELL_SET : (CellForm)form;
    column.kind = entry(node, "kind") ? read_kind(reader, entry(node, "kind")) : 0;
    column.ignored = flag(reader, entry(node, "ignore"));
    const Yaml *decimals = entry(node, "decimals");
    int64_t places = 0;
    if (decimals && (!text_to_integer(decimals->text, &places) || places < 0 || places > MOST_DECIMALS))
        diagnose_error(reader->diagnostics, decimals->place, "'decimals' is a number from 0 to %d",
                       MOST_DECIMALS);
    column.has_decimals = decimals;
    column.decimals = (unsigned)places;
    return column;
}

static void read_table(const ProjectReader *reader, const Yaml *node) {
    allow_keys(reader, node, "key columns merge");
    TableDeclaration *table = ARENA_NEW(reader->arena, TableDeclaration);
    *table = (TableDeclaration){.file = text_of(reader, node->key),
                                .merge = flag(reader, entry(node, "merge")),
                                .columns = arena_list(reader->arena)};
    if (entry(node, "key"))
        table->key = read_column(reader, entry(node, "key"), "header type");
    const GPtrArray *columns = entry(node, "columns") ? entries_of(reader, entry(node, "columns")) : NULL;
    for (guint i = 0; columns && i < columns->len; i++) {
        ColumnDeclaration column =
            read_column(reader, columns->pdata[i], "header type cell kind decimals separator ignore");
        if (!column.header.text)
            column.header = column.name;
        g_ptr_array_add(table->columns, arena_copy(reader->arena, &column, sizeof column));
    }
    g_ptr_array_add(reader->project->tables, table);
}

// Each data set has the files at the top of the project, and then its own.
static void read_datasets(const ProjectReader *reader, const Yaml *root) {
    GPtrArray *datasets = reader->project->datasets;
    const GPtrArray *named = entry(root, "datasets") ? entries_of(reader, entry(root, "datasets")) : NULL;
    const guint count = named ? named->len : 0;
    g_ptr_array_set_size(datasets, 0);
    for (guint i = 0; i < MAX(count, 1); i++) {
        const Yaml *own = count ? named->pdata[i] : NULL;
        DatasetFiles *files = files_new(reader->arena, own ? own->key->text : UNNAMED_DATASET);
        read_files(reader, entry(root, "reference"), files->reference);
        read_files(reader, entry(root, "subject"), files->subject);
        if (own) {
            allow_keys(reader, own, "reference subject");
            read_files(reader, entry(own, "reference"), files->reference);
            read_files(reader, entry(own, "subject"), files->subject);
        }
        g_ptr_array_add(datasets, files);
    }
}

static void read_thresholds(const ProjectReader *reader, const Yaml *node) {
    const GPtrArray *items = list_of(reader, node);
    double *thresholds = reader->project->thresholds;
    bool valid = items->len == THRESHOLD_COUNT;
    for (guint i = 0; valid && i < THRESHOLD_COUNT; i++) {
        char *end = NULL;
        thresholds[i] = g_ascii_strtod(((const Yaml *)items->pdata[i])->text, &end);
        valid = !*end && thresholds[i] > (i ? thresholds[i - 1] : 0) && thresholds[i] <= 1;
    }
    if (!valid)
        diagnose_error(
            reader->diagnostics, node->place,
            "'thresholds' is four rising ratios above 0 and up to 1, such as [0.01, 0.1, 0.7, 0.97]");
}

static void read_proximity(const ProjectReader *reader, const Yaml *node) {
    static const char *const HOPS[GRAPH_COUNT] = {"l-hop", "c-hop"};
    allow_keys(reader, node, "l-hop c-hop");
    for (int graph = 0; graph < GRAPH_COUNT; graph++)
        if (entry(node, HOPS[graph]))
            reader->project->graphs[graph] = names_of(reader, entry(node, HOPS[graph]));
}

const char *role_name(Role role) {
    static const char *const NAMES[ROLE_COUNT] = {"path",    "entry",     "normal",        "reverse",
                                                  "signals", "conflicts", "point-sections"};
    return NAMES[role];
}

static void read_controller(const ProjectReader *reader, const Yaml *node) {
    allow_keys(reader, node, "path entry normal reverse signals conflicts point-sections");
    for (Role role = 0; role < ROLE_COUNT; role++)
        if (entry(node, role_name(role)))
            reader->project->controller[role] = text_of(reader, entry(node, role_name(role)));
    if (!entry(node, "path"))
        diagnose_error(reader->diagnostics, node->key->place,
                       "a controller needs a 'path': the column that lists the sections of each route");
}

static void read_each(const ProjectReader *reader, const Yaml *map,
                      void (*read)(const ProjectReader *, const Yaml *)) {
    const GPtrArray *entries = map ? entries_of(reader, map) : NULL;
    for (guint i = 0; entries && i < entries->len; i++)
        read(reader, entries->pdata[i]);
}

Project *project_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    const Source *source = source_read(arena, file, diagnostics);
    const Yaml *root = source ? yaml_read(arena, source, diagnostics) : NULL;
    if (!root)
        return NULL;
    Project *project = project_new(arena);
    project->source = source;
    const ProjectReader reader = {arena, diagnostics, project,
                                  arena_adopt(arena, g_path_get_dirname(file.path), g_free)};
    allow_keys(
        &reader, root,
        "rules reference subject datasets types tables thresholds proximity mutators verdicts controller");
    read_files(&reader, entry(root, "rules"), project->rules);
    read_each(&reader, entry(root, "types"), read_type);
    read_each(&reader, entry(root, "tables"), read_table);
    read_datasets(&reader, root);
    if (entry(root, "thresholds"))
        read_thresholds(&reader, entry(root, "thresholds"));
    if (entry(root, "proximity"))
        read_proximity(&reader, entry(root, "proximity"));
    if (entry(root, "controller"))
        read_controller(&reader, entry(root, "controller"));
    const Yaml library = {.text = DEFAULT_LIBRARY};
    project->mutators = file_name(&reader, entry(root, "mutators") ? entry(root, "mutators") : &library);
    const Yaml verdicts = {.text = DEFAULT_VERDICTS};
    project->verdicts = file_name(&reader, entry(root, "verdicts") ? entry(root, "verdicts") : &verdicts);
    return diagnostics_errors(diagnostics) == errors ? project : NULL;
}
