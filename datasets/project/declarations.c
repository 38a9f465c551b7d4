#include "datasets/project/declarations.h"

#include "base/text.h"

#include <string.h>

void declare_type(const ProjectReader *reader, const Tree *node) {
    TypeDeclaration *type = ARENA_NEW(reader->arena, TypeDeclaration);
    type->name = setting_text(reader, node->key);
    g_ptr_array_add(reader->project->types, type);
    g_auto(GStrv) bounds = g_strsplit(node->text, "..", 2);
    if (node->tag == TREE_LIST)
        type->elements = setting_names(reader, node);
    else if (g_strv_length(bounds) == 2)
        type->is_range = text_to_integer(g_strstrip(bounds[0]), &type->low) &&
                         text_to_integer(g_strstrip(bounds[1]), &type->high) && type->low <= type->high;
    if (!type->elements && !type->is_range && !tree_is_empty(node) && strcmp(node->text, "open") != 0)
        diagnose_error(reader->diagnostics, node->place,
                       "a type is 'open', a list such as [a, b], or a range such as 0..160");
}

static unsigned read_kind(const ProjectReader *reader, const Tree *node) {
    unsigned kind = 0;
    const GPtrArray *items = setting_list(reader, node);
    for (guint i = 0; i < items->len; i++) {
        const int bit =
            setting_choice(reader, items->pdata[i], "functional total injective surjective no-repeats");
        kind |= bit < 0 ? 0 : 1U << bit;
    }
    return kind;
}

// A word alone is the type.
static Named read_type_name(const ProjectReader *reader, const Tree *node, const char *keys) {
    if (node->tag == TREE_TEXT && *node->text)
        return setting_text(reader, node);
    setting_allow(reader, node, keys);
    if (tree_entry(node, "header") && tree_entry(node, "path"))
        diagnose_error(reader->diagnostics, node->place, "give a 'header' or a 'path', not both");
    return setting_named(reader, node, "type");
}

static void read_selection(const ProjectReader *reader, const Tree *node, ColumnDeclaration *column) {
    const Tree *where = tree_entry(node, "where");
    if (where && (where->tag != TREE_MAP || tree_count(where) != 1)) {
        diagnose_error(reader->diagnostics, where->place,
                       "'where' is one header and its value, such as {position: normal}");
    } else if (where) {
        column->where = setting_text(reader, tree_item(where, 0)->key);
        column->equals = setting_text(reader, tree_item(where, 0)).text;
    }
    const Named pattern = setting_named(reader, node, "pattern");
    column->pattern = pattern.text ? pattern_new(reader->arena, pattern.text) : NULL;
    if (pattern.text && !column->pattern)
        diagnose_error(
            reader->diagnostics, pattern.place,
            "a pattern is quoted text with one pair of braces for the value, such as '{}:p' or '{seg*}'");
}

static ColumnDeclaration read_column(const ProjectReader *reader, const Tree *node) {
    ColumnDeclaration column = {
        .name = setting_text(reader, node->key),
        .type = read_type_name(reader, node,
                               "header path type cell kind decimals separator pattern where ignore"),
        .is_path = tree_entry(node, "path"),
        .separator = setting_named(reader, node, "separator").text,
        .ignored = setting_flag(reader, tree_entry(node, "ignore"))};
    column.header = setting_named(reader, node, column.is_path ? "path" : "header");
    if (!column.header.text)
        column.header = column.name;
    if (!g_strcmp0(column.separator, "space"))
        column.separator = " ";
    else if (!g_strcmp0(column.separator, "line"))
        column.separator = "\n";
    else if (!g_strcmp0(column.separator, "none"))
        column.separator = "";
    const int form = tree_entry(node, "cell")
                         ? setting_choice(reader, tree_entry(node, "cell"), "set list one")
                         : CELL_SET;
    column.form = form < 0 ? CELL_SET : (CellForm)form;
    column.kind = tree_entry(node, "kind") ? read_kind(reader, tree_entry(node, "kind")) : 0;
    column.has_decimals = tree_entry(node, "decimals");
    column.decimals = setting_decimals(reader, node);
    read_selection(reader, node, &column);
    return column;
}

// A list alone is the headers.
static void read_key(const ProjectReader *reader, const Tree *node, TableDeclaration *table) {
    table->key.name = setting_text(reader, node->key);
    table->key.is_path = tree_entry(node, "path");
    if (node->tag != TREE_LIST)
        table->key.type = read_type_name(reader, node, "header path type");
    const Tree *headers =
        node->tag == TREE_LIST ? node : tree_entry(node, table->key.is_path ? "path" : "header");
    if (headers)
        table->key_headers = setting_names(reader, headers);
}

// One number, or with `last` also a range.
static void read_rows(const ProjectReader *reader, const Tree *node, uint32_t *first, uint32_t *last) {
    g_auto(GStrv) bounds = g_strsplit(node->text, "..", last ? 2 : 1);
    int64_t low = 0;
    int64_t high = 0;
    if (!*bounds || !text_to_integer(g_strstrip(bounds[0]), &low) ||
        !text_to_integer(g_strstrip(bounds[bounds[1] != NULL]), &high) || low < 1 || high < low ||
        high > UINT32_MAX)
        diagnose_error(reader->diagnostics, node->place, "'%s' is the number of a row, from 1%s",
                       node->key->text, last ? ", or a range such as 3..5" : "");
    *first = (uint32_t)low;
    if (last)
        *last = (uint32_t)high;
}

static Answer read_answer(const ProjectReader *reader, const Tree *node, const char *no_and_yes) {
    return !node ? ANSWER_OPEN : setting_choice(reader, node, no_and_yes) == 1 ? ANSWER_YES : ANSWER_NO;
}

static char read_delimiter(const ProjectReader *reader, const Tree *node) {
    const Named named = setting_named(reader, node, "delimiter");
    const char *text = !named.text ? "" : !strcmp(named.text, "tab") ? "\t" : named.text;
    if (strlen(text) > 1 || strpbrk(text, "\" \n"))
        diagnose_error(reader->diagnostics, named.place,
                       "'delimiter' is 'tab' or one character, such as ';'");
    return *text;
}

// "book.xlsx#Routes". Only a # after the ending parts a name, as a file may have one too.
static void read_table_name(const ProjectReader *reader, const Tree *node, TableDeclaration *table) {
    table->file = setting_text(reader, node);
    const char *dot = strchr(node->text, '.');
    const char *mark = dot ? strchr(dot, '#') : NULL;
    if (mark) {
        table->file.text = arena_text(reader->arena, node->text, (size_t)(mark - node->text));
        table->part = mark + 1;
    }
}

void declare_table(const ProjectReader *reader, const Tree *node) {
    setting_allow(
        reader, node,
        "key columns merge header last continued hidden struck encoding delimiter records reference ignore");
    TableDeclaration *table = table_declaration_new(reader->arena);
    read_table_name(reader, node->key, table);
    table->merge = setting_flag(reader, tree_entry(node, "merge"));
    table->reference = setting_flag(reader, tree_entry(node, "reference"));
    table->ignored = setting_flag(reader, tree_entry(node, "ignore"));
    table->continued = read_answer(reader, tree_entry(node, "continued"), "false true");
    table->hidden = read_answer(reader, tree_entry(node, "hidden"), "skip read");
    table->struck = read_answer(reader, tree_entry(node, "struck"), "skip read");
    table->encoding = setting_encoding(reader, node);
    table->delimiter = read_delimiter(reader, node);
    table->records = setting_named(reader, node, "records");
    if (tree_entry(node, "header"))
        read_rows(reader, tree_entry(node, "header"), &table->header_first, &table->header_last);
    if (tree_entry(node, "last"))
        read_rows(reader, tree_entry(node, "last"), &table->last_row, NULL);
    if (tree_entry(node, "key"))
        read_key(reader, tree_entry(node, "key"), table);
    const GPtrArray *columns =
        tree_entry(node, "columns") ? setting_entries(reader, tree_entry(node, "columns")) : NULL;
    for (guint i = 0; columns && i < columns->len; i++) {
        const ColumnDeclaration column = read_column(reader, columns->pdata[i]);
        g_ptr_array_add(table->columns, arena_copy(reader->arena, &column, sizeof column));
    }
    g_ptr_array_add(reader->project->tables, table);
}
