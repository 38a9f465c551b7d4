#include "datasets/formats/safecap.h"

#include "datasets/formats/records.h"

#include <string.h>

enum { MOST_FIELDS = 3 }; // the key, and a value or the halves of a pair

typedef struct Function {
    const char *key;
    Place place;
    Grid *grid;     // once it has a value
    uint32_t width; // of that; 0 if its type cannot be read
} Function;

typedef struct Export {
    const Input *input;
    const Tree *root;
    GHashTable *functions; // by key, and by "namespace name" as blocks give them
    GHashTable *types;
    GArray *lists[MOST_FIELDS];
} Export;

bool safecap_recognises(const Tree *root) {
    return tree_is_named(root, "dataContext") && tree_entry(root, "functionDomainType");
}

static const char *tidy(const Export *export, const char *text) {
    return g_strstrip(arena_string(export->input->arena, text));
}

static const char *look_up(const Export *export, const char *map, const char *key) {
    const Tree *entries = tree_entry(export->root, map);
    for (guint i = 0; i < tree_count(entries); i++)
        if (!strcmp(tidy(export, tree_text(tree_item(entries, i), "key")), key))
            return tidy(export, tree_text(tree_item(entries, i), "value"));
    return "";
}

static const char *machine_name(const Export *export, const char *prefix, const char *name) {
    char *text = arena_printf(export->input->arena, "%s%s", prefix, name);
    for (char *at = text; *at; at++)
        *at = g_ascii_isalnum(*at) || (unsigned char)*at >= 0x80 ? *at : '_';
    return text;
}

static TypeDeclaration *type_named(const Export *export, const char *own_name, Place place) {
    Arena *arena = export->input->arena;
    const char *name = machine_name(export, "tp_", own_name);
    TypeDeclaration *type = g_hash_table_lookup(export->types, name);
    if (type)
        return type;
    type = ARENA_NEW(arena, TypeDeclaration);
    *type = (TypeDeclaration){.name = {name, place},
                              .elements = arena_vector(arena, sizeof(Named)),
                              .open = true,
                              .aliases = arena_list(arena)};
    g_hash_table_insert(export->types, (void *)name, type);
    g_ptr_array_add(export->input->types, type);
    return type;
}

static void read_elements(const Export *export) {
    const Tree *entries = tree_entry(tree_entry(export->root, "types"), "idToType");
    for (guint i = 0; i < tree_count(entries); i++) {
        const Tree *entry = tree_item(entries, i);
        const TypeDeclaration *type =
            type_named(export, tidy(export, tree_text(entry, "value")), entry->place);
        const Named element = {tidy(export, tree_text(entry, "key")), entry->place};
        g_array_append_val(type->elements, element);
        g_ptr_array_add(
            type->aliases,
            (void *)machine_name(export, g_ascii_isdigit(*element.text) ? "T_N" : "T_", element.text));
    }
}

static Named column_type(const Export *export, const char *name, Place place) {
    static const char *const BUILT_IN[][2] = {
        {"int", "INTEGER"}, {"long", "INTEGER"}, {"bool", "BOOL"}, {"string", "STRING"}};
    for (size_t i = 0; i < G_N_ELEMENTS(BUILT_IN); i++)
        if (!strcmp(name, BUILT_IN[i][0]))
            return (Named){BUILT_IN[i][1], place};
    return (Named){type_named(export, name, place)->name.text, place};
}

// The range is A, (A * B), pow(A) or pow(A * B).
static void start_grid(const Export *export, Function *function) {
    Arena *arena = export->input->arena;
    const char *range = look_up(export, "functionRangeType", function->key);
    const char *short_name = look_up(export, "shortName", function->key);
    const char *name = machine_name(export, "id_", *short_name ? short_name : function->key);
    g_auto(GStrv) parts =
        g_regex_split_simple("^(?:pow)?\\(?\\s*(\\w+)\\s*(?:\\*\\s*(\\w+)\\s*)?\\)?$", range, 0, 0);
    function->grid =
        grid_new(arena, export->input->source, GRID_RECORDS, *short_name ? short_name : function->key);
    if (!input_wants(export->input, function->grid->name))
        return;
    if (g_strv_length(parts) < 2) {
        diagnose_warning(export->input->diagnostics, function->place,
                         "'%s' is left out, as a column cannot hold its type, %s", name, range);
        return;
    }
    function->width = parts[2] && *parts[2] ? 3 : 2;
    const Field headers[MOST_FIELDS] = {{.text = "Id", .place = function->place},
                                        {.text = name, .place = function->place},
                                        {.text = "second", .place = function->place}};
    const Row header = {
        .fields = arena_copy(arena, headers, sizeof headers), .count = function->width, .number = 1};
    g_array_append_val(function->grid->rows, header);
    TableDeclaration *table = table_declaration_new(arena);
    table->merge = true;
    table->key.type =
        column_type(export, look_up(export, "functionDomainType", function->key), function->place);
    for (uint32_t i = 1; i < function->width; i++) {
        const Named own = {headers[i].text, function->place};
        const ColumnDeclaration column = {.name = own,
                                          .header = own,
                                          .type = column_type(export, parts[i], function->place),
                                          .is_second = i == 2,
                                          .nested = g_str_has_prefix(range, "pow")};
        g_ptr_array_add(table->columns, arena_copy(arena, &column, sizeof column));
    }
    function->grid->declaration = table;
    g_ptr_array_add(export->input->grids, function->grid);
}

static void add_field(GArray *list, const Tree *node) {
    const Field field = {.text = node->text, .place = node->place};
    if (node->text[strspn(node->text, " \t\n")])
        g_array_append_val(list, field);
}

static void add_pair(const Export *export, Function *function, const Tree *key, const Tree *value) {
    if (!function->grid)
        start_grid(export, function);
    if (!function->width)
        return;
    for (int i = 0; i < MOST_FIELDS; i++)
        g_array_set_size(export->lists[i], 0);
    add_field(export->lists[0], key);
    add_field(export->lists[1], value);
    for (guint i = 0, half = 0; i < tree_count(value); i++)
        if (tree_is_named(tree_item(value, i), "values"))
            add_field(export->lists[function->width == 3 && half++ ? 2 : 1], tree_item(value, i));
    if (function->width == 3 && (export->lists[1]->len != 1 || export->lists[2]->len != 1))
        diagnose_error(export->input->diagnostics, value->place,
                       "'%s' holds pairs, and this is none; export the file again", function->key);
    else
        records_add_row(export->input->arena, function->grid, export->lists, function->width, value->place);
}

// A block names the function /safecap/control/ct:route:clear as ct:route:clear, in the namespace
// safecap.control.
static void read_functions(const Export *export) {
    const Tree *entries = tree_entry(export->root, "functionDomainType");
    for (guint i = 0; i < tree_count(entries); i++) {
        Function *function = ARENA_NEW(export->input->arena, Function);
        *function = (Function){.key = tidy(export, tree_text(tree_item(entries, i), "key")),
                               .place = tree_item(entries, i)->place};
        char *name = arena_string(export->input->arena, function->key + (*function->key == '/'));
        g_hash_table_insert(export->functions, g_strdelimit(name, "/", '.'), function);
    }
}

static Function *function_in(const Export *export, const char *space, const char *name, Place place) {
    const char *full = arena_printf(export->input->arena, "%s.%s", tidy(export, space), tidy(export, name));
    Function *function = g_hash_table_lookup(export->functions, full);
    if (function)
        return function;
    diagnose_warning(export->input->diagnostics, place,
                     "'%s' is left out, as the file does not give its type", full);
    function = ARENA_NEW(export->input->arena, Function);
    function->grid = grid_new(export->input->arena, export->input->source, GRID_RECORDS, full);
    g_hash_table_insert(export->functions, (void *)full, function);
    return function;
}

static void read_block(const Export *export, const char *space, const Tree *block) {
    const Tree *key = NULL;
    for (guint i = 0; i < tree_count(block) && !key; i++)
        if (!strcmp(tidy(export, tree_text(tree_item(block, i), "l")), "Id"))
            key = tree_entry(tree_item(block, i), "r");
    for (guint i = 0; i < tree_count(block); i++) {
        const Tree *value = tree_entry(tree_item(block, i), "r");
        if (value && !key) {
            diagnose_error(export->input->diagnostics, block->place,
                           "this block has no Id; export the file again");
            return;
        }
        if (value && value != key)
            add_pair(export, function_in(export, space, tree_text(tree_item(block, i), "l"), value->place),
                     key, value);
    }
}

// What SafeCap has read out of the names of elements, such as the signal of a route.
static void read_decomposition(const Export *export, const Tree *node) {
    const Tree *entries = tree_entry(node, "mapping");
    for (guint i = 0; i < tree_count(entries); i++) {
        const Tree *entry = tree_item(entries, i);
        if (tree_entry(entry, "key") && tree_entry(entry, "value"))
            add_pair(export,
                     function_in(export, tree_text(node, "type"), tree_text(node, "name"), node->place),
                     tree_entry(entry, "key"), tree_entry(entry, "value"));
    }
}

void safecap_read(const Input *input, const Tree *root) {
    Export export = {input, root, arena_name_table(input->arena), arena_name_table(input->arena), {0}};
    for (int i = 0; i < MOST_FIELDS; i++)
        export.lists[i] = arena_vector(input->arena, sizeof(Field));
    read_elements(&export);
    read_functions(&export);
    for (guint n = 0; n < tree_count(root); n++) {
        const Tree *node = tree_item(root, n);
        if (tree_is_named(node, "typedecomposition"))
            read_decomposition(&export, node);
        for (guint i = 0; tree_is_named(node, "namespaces") && i < tree_count(node); i++)
            if (tree_is_named(tree_item(node, i), "block"))
                read_block(&export, tree_text(node, "id"), tree_item(node, i));
    }
}
