#include "datasets/formats/records.h"

#include "datasets/formats/records/discover.h"
#include "datasets/formats/records/path.h"

#include <string.h>

enum { MOST_CELLS = 20000000 };

typedef struct Mapper {
    const Input *input;
    const Tree *root;
    const TableDeclaration *declaration; // may be NULL
    Mapping *mapping;
    GPtrArray *records;
} Mapper;

void records_add_row(Arena *arena, Grid *grid, GArray *const *lists, uint32_t count, Place place) {
    Field *fields = ARENA_ARRAY(arena, Field, count);
    Row *values = ARENA_ARRAY(arena, Row, count);
    for (uint32_t i = 0; i < count; i++) {
        fields[i] = lists[i]->len ? g_array_index(lists[i], Field, 0) : (Field){.text = "", .place = place};
        values[i].count = lists[i]->len;
        values[i].fields =
            lists[i]->len > 1 ? arena_copy(arena, lists[i]->data, lists[i]->len * sizeof(Field)) : &fields[i];
    }
    const Row row = {.fields = fields, .count = count, .number = grid->rows->len + 1, .lists = values};
    g_array_append_val(grid->rows, row);
}

static const Path *parsed(const Input *input, const char *text, Place place) {
    const Path *path = path_parse(input->arena, text);
    if (!path)
        diagnose_error(input->diagnostics, place,
                       "'%s' is not a path; write one such as 'points[position=normal]/id'", text);
    return path;
}

// A path may start with the root element of an XML file, or below it.
static bool find_records(Mapper *mapper, Place place) {
    Arena *arena = mapper->input->arena;
    const char *text = mapper->mapping->records;
    mapper->mapping->by_name =
        !strcmp(text, "*") || (g_str_has_suffix(text, "/*") && !g_str_has_suffix(text, "\\/*"));
    if (mapper->mapping->by_name)
        text = strlen(text) > 2 ? arena_text(arena, text, strlen(text) - 2) : ".";
    const Path *path = parsed(mapper->input, text, place);
    if (!path)
        return false;
    GPtrArray *found = arena_list(arena);
    path_follow(path, mapper->root, found);
    if (!found->len && mapper->root->key) {
        Tree *document = tree_new(arena, TREE_MAP, mapper->root->place);
        g_ptr_array_add(document->items, (void *)mapper->root);
        path_follow(path, document, found);
    }
    mapper->records = mapper->mapping->by_name ? arena_list(arena) : found;
    if (mapper->mapping->by_name)
        entries_of(found, mapper->records);
    return mapper->records->len ||
           diagnose_error(
               mapper->input->diagnostics, place,
               "%s has no records at '%s'; without 'records', wheeltap show lists the tables that it has",
               mapper->input->source->path, mapper->mapping->records);
}

static MappedColumn *column_at(const Mapper *mapper, guint index) {
    return &g_array_index(mapper->mapping->columns, MappedColumn, index);
}

// A declared path is its own header.
static void add_path(const Mapper *mapper, Named path) {
    guint index = 0;
    while (index < mapper->mapping->columns->len && strcmp(column_at(mapper, index)->header, path.text) != 0)
        index++;
    if (index == mapper->mapping->columns->len)
        g_array_set_size(mapper->mapping->columns, index + 1);
    else if (!g_strcmp0(column_at(mapper, index)->path, path.text))
        return;
    const bool of_ids = g_regex_match_simple("(^|[/@$])(id|ref|key)$", path.text, 0, 0);
    *column_at(mapper, index) = (MappedColumn){path.text, path.text, path.place, of_ids, true};
}

static void add_declared_paths(const Mapper *mapper) {
    const TableDeclaration *declaration = mapper->declaration;
    if (declaration->key_headers->len && !column_at(mapper, 0)->path)
        g_array_remove_index(mapper->mapping->columns, 0);
    for (guint i = 0; declaration->key.is_path && i < declaration->key_headers->len; i++)
        add_path(mapper, g_array_index(declaration->key_headers, Named, i));
    for (guint i = 0; i < declaration->columns->len; i++) {
        const ColumnDeclaration *column = declaration->columns->pdata[i];
        if (column->is_path)
            add_path(mapper, column->header);
    }
}

// Returns false after an error. Where a found column leads to a map, other columns hold its fields.
static bool gather(const Mapper *mapper, const MappedColumn *column, const Path *path, const Tree *record,
                   GArray *values) {
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    path_follow(path, record, found);
    for (guint i = 0; i < found->len; i++) {
        const Tree *node = found->pdata[i];
        const Field field = {.text = node->text, .place = node->place};
        if (node->text[strspn(node->text, " \t\n")]) {
            g_array_append_val(values, field);
        } else if (tree_count(node) && column->declared) {
            diagnose_error(mapper->input->diagnostics, column->place,
                           "'%s' leads to a record, not a value; add a step such as '/%s'", column->path,
                           tree_item(node, 0)->key->text);
            diagnose_note(mapper->input->diagnostics, node->place, "the record is here");
            return false;
        }
    }
    return true;
}

static bool add_records(const Mapper *mapper, Grid *grid, const Path *const *paths) {
    Arena *arena = mapper->input->arena;
    const guint width = mapper->mapping->columns->len;
    GArray **lists = ARENA_ARRAY(arena, GArray *, width);
    bool *filled = ARENA_ARRAY(arena, bool, width);
    for (guint r = 0; r < mapper->records->len; r++) {
        const Tree *record = mapper->records->pdata[r];
        for (guint i = 0; i < width; i++) {
            lists[i] = r ? g_array_set_size(lists[i], 0) : arena_vector(arena, sizeof(Field));
            if (!paths[i]) {
                const Field number = {
                    .text = arena_printf(arena, "%s_%u", grid->name ? grid->name : "record", r + 1),
                    .place = record->place};
                g_array_append_val(lists[i], number);
            } else if (!gather(mapper, column_at(mapper, i), paths[i], record, lists[i])) {
                return false;
            }
            filled[i] |= lists[i]->len > 0;
        }
        records_add_row(arena, grid, lists, width, record->place);
    }
    for (guint i = 0; i < width; i++)
        if (!filled[i] && column_at(mapper, i)->declared)
            diagnose_warning(mapper->input->diagnostics, column_at(mapper, i)->place,
                             "no record has a value at '%s'; check the path", column_at(mapper, i)->path);
    return true;
}

static void add_grid(const Mapper *mapper) {
    const Input *input = mapper->input;
    if (mapper->declaration)
        add_declared_paths(mapper);
    const guint width = mapper->mapping->columns->len;
    if ((uint64_t)width * mapper->records->len > MOST_CELLS) {
        diagnose_error(input->diagnostics, column_at(mapper, 0)->place,
                       "these records make more than %d cells, which is the limit; split the file",
                       MOST_CELLS);
        return;
    }
    Grid *grid = grid_new(input->arena, input->source, GRID_RECORDS, mapper->mapping->name);
    Field *headers = ARENA_ARRAY(input->arena, Field, width);
    const Path **paths = ARENA_ARRAY(input->arena, const Path *, width);
    grid->of_ids = ARENA_ARRAY(input->arena, bool, width);
    for (guint i = 0; i < width; i++) {
        const MappedColumn *column = column_at(mapper, i);
        headers[i] = (Field){.text = column->header, .place = column->place};
        grid->of_ids[i] = column->of_ids;
        paths[i] = column->path ? parsed(input, column->path, column->place) : NULL;
        if (column->path && !paths[i])
            return;
    }
    const Row header = {.fields = headers, .count = width, .number = 1};
    g_array_append_val(grid->rows, header);
    if (add_records(mapper, grid, paths))
        g_ptr_array_add(input->grids, grid);
}

// Returns whether there are any.
static bool read_declared(const Input *input, const Tree *root) {
    bool any = false;
    for (guint i = 0; i < input->declarations->len; i++) {
        const TableDeclaration *table = input->declarations->pdata[i];
        Mapping mapping = {.name = table->part, .records = table->records.text};
        Mapper mapper = {input, root, table, &mapping, NULL};
        any |= mapping.records != NULL;
        if (mapping.records && (!table->part || input_wants(input, table->part)) &&
            find_records(&mapper, table->records.place)) {
            discover_columns(input->arena, root, mapper.records, &mapping);
            add_grid(&mapper);
        }
    }
    return any;
}

static void warn_of_strays(const Input *input, const GPtrArray *strays) {
    const Tree *first = strays->pdata[0];
    diagnose_warning(input->diagnostics, first->place,
                     "this value%s in no record, and so left out; declare the file under 'tables' to confirm "
                     "that, or give its 'records'",
                     strays->len > 1 ? arena_printf(input->arena, " and %u more are", strays->len - 1)
                                     : " is");
}

void records_read(const Input *input, const Tree *root) {
    const bool mapped = read_declared(input, root);
    GPtrArray *strays = arena_list(input->arena);
    const GPtrArray *found = discover_tables(input->arena, root, strays);
    if (!mapped && !found->len)
        diagnose_error(
            input->diagnostics, root->place,
            "the file has no list of records, and no object of records; declare where its 'records' are");
    else if (strays->len && !input->declarations->len)
        warn_of_strays(input, strays);
    for (guint i = 0; i < found->len; i++) {
        Mapping *mapping = found->pdata[i];
        Mapper mapper = {input, root, input_declaration(input, mapping->name), mapping, NULL};
        const bool wanted = !mapping->name || input_wants(input, mapping->name);
        const bool named =
            mapper.declaration && mapper.declaration->part && !mapper.declaration->records.text;
        if (wanted && (!mapped || named) && find_records(&mapper, root->place))
            add_grid(&mapper);
    }
}
