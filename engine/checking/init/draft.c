#include "engine/checking/init/draft.h"

#include "datasets/tables/table.h"
#include "engine/checking/init/guess.h"
#include "engine/describe.h"
#include "rules/pack.h"

#include <string.h>

enum { SAMPLES = 3, LONGEST_SAMPLE = 24 };

typedef struct Draft {
    Arena *arena;
    const Workspace *workspace;
    const Dataset *dataset;
    const char *folder;
    GString *out;
    GHashTable *type_names; // by domain, where a better one is known
} Draft;

// A string of JSON is one of YAML too.
static const char *scalar(const Draft *draft, const char *text) {
    if (g_regex_match_simple("^[\\w./][\\w./#>-]*(:\\w+)?( [\\w./>-]+)*$", text, 0, 0))
        return text;
    g_autoptr(json_t) string = json_text(text);
    return arena_adopt(draft->arena, json_dumps(string, JSON_ENCODE_ANY), free);
}

static const char *relative_path(const Draft *draft, const char *path) {
    if (names_pack(path) || g_path_is_absolute(path))
        return path;
    g_autofree char *target = g_canonicalize_filename(path, NULL);
    g_autofree char *real = realpath(draft->folder, NULL);
    g_autofree char *folder = g_build_filename(real ? real : draft->folder, "/", NULL);
    size_t shared = 0;
    for (size_t i = 0; folder[i] && folder[i] == target[i]; i++)
        shared = folder[i] == '/' ? i + 1 : shared;
    const char *result = arena_string(draft->arena, target + shared);
    for (const char *at = folder + shared; *at; at++)
        result = *at == '/' ? arena_printf(draft->arena, "../%s", result) : result;
    return result;
}

static void write_files(const Draft *draft, const char *key, const GArray *files, const char *about) {
    g_string_append_printf(draft->out, "\n# %s\n%s: [", about, key);
    for (guint i = 0; i < files->len; i++)
        g_string_append_printf(draft->out, "%s%s", i ? ", " : "",
                               scalar(draft, relative_path(draft, g_array_index(files, FileName, i).path)));
    g_string_append(draft->out, "]\n");
}

static void write_words(const Draft *draft) {
    const GArray *defines = draft->workspace->project->defines;
    const RuleBook *book = draft->workspace->book;
    if (!g_hash_table_size(book->defaults))
        return;
    g_string_append(
        draft->out,
        "\n# Which column each word of the pack stands for. A rule is run once all its words are bound;\n"
        "# wheeltap show pack:routes explains them.\ndefine:\n");
    for (guint i = 0; i < defines->len; i++) {
        const ProjectDefine *define = &g_array_index(defines, ProjectDefine, i);
        g_string_append_printf(draft->out, "  %s: %s  # guessed from the header\n", define->name.text,
                               scalar(draft, define->formula.text));
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint r = 0; r < book->rules->len; r++) {
        const GPtrArray *words = rule_unbound_words(book, draft->dataset, book->rules->pdata[r]);
        for (guint i = 0; i < words->len; i++)
            if (g_hash_table_add(seen, words->pdata[i]))
                g_string_append_printf(draft->out, "  # %s:\n", (const char *)words->pdata[i]);
    }
}

// A type that is named after a column takes the name of what the pack says that the column holds.
static void name_types(const Draft *draft) {
    const GArray *defines = draft->workspace->project->defines;
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < defines->len; i++) {
        const ProjectDefine *define = &g_array_index(defines, ProjectDefine, i);
        const Column *column = g_hash_table_lookup(draft->dataset->column_names, define->formula.text);
        const Domain *domain = column ? column->value_type->domain : NULL;
        const char *name = word_type_name(define->name.text);
        if (domain && g_str_has_suffix(domain->name, "_value") &&
            !g_hash_table_contains(draft->type_names, domain) &&
            !g_hash_table_contains(draft->dataset->domain_names, name) &&
            !g_hash_table_contains(draft->dataset->column_names, name) &&
            g_hash_table_add(taken, (void *)name))
            g_hash_table_insert(draft->type_names, (void *)domain, (void *)name);
    }
}

static const char *type_name(const Draft *draft, const Type *type) {
    const char *better = g_hash_table_lookup(draft->type_names, type->domain);
    return better                     ? better
           : type->domain             ? scalar(draft, type->domain->name)
           : type->tag == TYPE_STRING ? "STRING"
                                      : "INTEGER";
}

static void write_type(const Draft *draft, const Slot *slot, GHashTable *written) {
    const Domain *domain = slot->extent.type->domain;
    if (!domain || domain == draft->dataset->boolean || !g_hash_table_add(written, (void *)domain))
        return;
    g_string_append_printf(draft->out, "  %s: open  # guessed; %u so far", type_name(draft, domain->type),
                           domain->elements->len);
    for (guint i = 0; i < MIN(domain->elements->len, SAMPLES); i++) {
        const char *name = domain->elements->pdata[i];
        const size_t length =
            (size_t)(g_utf8_offset_to_pointer(name, MIN(g_utf8_strlen(name, -1), LONGEST_SAMPLE)) - name);
        text_append_printable(g_string_append(draft->out, i ? ", " : ": "), name, length);
        g_string_append(draft->out, name[length] ? "…" : "");
    }
    g_string_append(draft->out, domain->elements->len > SAMPLES ? ", …\n" : "\n");
}

static void write_types(const Draft *draft) {
    g_autoptr(GHashTable) written = g_hash_table_new(NULL, NULL);
    g_string_append(
        draft->out,
        "\n# An open type has the names that the tables use. List its elements, as in [a, b], to have a\n"
        "# misspelt one refused, and to have mutants use those that no table names.\ntypes:\n");
    for (guint t = 0; t < draft->dataset->tables->len; t++) {
        const Table *table = draft->dataset->tables->pdata[t];
        for (guint i = 0; i <= table->slots->len && !table->grid->declaration; i++)
            write_type(draft, i ? table->slots->pdata[i - 1] : table->key, written);
    }
}

static void write_column(const Draft *draft, const Column *column) {
    const Slot *slot = column->slot;
    GString *out = draft->out;
    g_string_append_printf(out, "      %s: {header: %s", scalar(draft, column->identifier),
                           scalar(draft, slot->header));
    if (!slot->loose)
        g_string_append_printf(out, ", type: %s", type_name(draft, slot->extent.type));
    if (slot->decimals)
        g_string_append_printf(out, ", decimals: %u", slot->decimals);
    if (column->shape == SHAPE_LIST)
        g_string_append(out, ", cell: list");
    if (slot->spaced)
        g_string_append(out, ", separator: space");
    if (slot->declared.pattern)
        g_string_append_printf(out, ", pattern: %s",
                               scalar(draft, pattern_fill(draft->arena, slot->declared.pattern, "{}")));
    g_string_append(out, slot->loose            ? "}  # empty: give it a type\n"
                         : column->longest == 1 ? "}  # guessed; no cell has two values\n"
                                                : "}  # guessed\n");
}

// The name of the file is enough, unless another has it too.
static void write_table_name(const Draft *draft, const char *path, const char *part) {
    const char *name = arena_adopt(draft->arena, g_path_get_basename(path), g_free);
    unsigned namesakes = 0;
    for (guint i = 0; i < draft->dataset->sources->len; i++) {
        g_autofree char *other =
            g_path_get_basename(((const Source *)draft->dataset->sources->pdata[i])->path);
        namesakes += !strcmp(other, name);
    }
    name = namesakes > 1 ? relative_path(draft, path) : name;
    g_string_append_printf(draft->out, "  %s:\n",
                           scalar(draft, part ? arena_printf(draft->arena, "%s#%s", name, part) : name));
}

static void write_table(const Draft *draft, const Table *table) {
    GString *out = draft->out;
    write_table_name(draft, table->grid->source->path, table->grid->name);
    if (table->header_last > table->header_first)
        g_string_append_printf(out, "    header: %u..%u  # guessed\n", table->header_first,
                               table->header_last);
    else if (table->header_first > 1)
        g_string_append_printf(out, "    header: %u  # guessed\n", table->header_first);
    if (table->last_row)
        g_string_append_printf(out, "    # last: %u  # guessed: notes follow this row\n", table->last_row);
    if (table->continued)
        g_string_append(out, "    continued: true  # guessed: a row without a key continues the one above\n");
    if (table->merged)
        g_string_append(
            out, "    merge: true  # guessed: rows with one key add up; or give 'key' several headers\n");
    g_string_append_printf(out, "    key: %s  # guessed: the column %s\n",
                           type_name(draft, table->key->extent.type), scalar(draft, table->key->header));
    g_string_append(out, table->slots->len ? "    columns:\n" : "");
    for (guint i = 0; i < draft->dataset->columns->len; i++) {
        const Column *column = dataset_column(draft->dataset, i);
        if (column->slot && column->slot->table == table)
            write_column(draft, column);
    }
}

static void write_tables(const Draft *draft) {
    const GPtrArray *declared = draft->workspace->project->tables;
    g_string_append(
        draft->out,
        "\n# A cell is a set, unless it is 'cell: list' or 'cell: one'. Only you know which must hold.\n"
        "# Add 'reference: true' to a table that is trusted, and 'ignore: true' to what is not "
        "data.\ntables:\n");
    for (guint i = 0; i < draft->dataset->tables->len; i++)
        if (!((const Table *)draft->dataset->tables->pdata[i])->grid->declaration)
            write_table(draft, draft->dataset->tables->pdata[i]);
    for (guint i = 0; i < declared->len; i++) {
        const TableDeclaration *table = declared->pdata[i];
        if (table->ignored) {
            write_table_name(draft, table->file.text, table->part);
            g_string_append(
                draft->out,
                "    ignore: true  # guessed: it does not read as a table; remove this to see why\n");
        }
    }
}

const char *draft_project(const Workspace *workspace, const char *folder) {
    g_autoptr(GString) out = g_string_new(
        "# Written by wheeltap init. Check each line that says \"guessed\": the ratings rest on them.\n");
    g_autoptr(GHashTable) type_names = g_hash_table_new(NULL, NULL);
    const Draft draft = {
        workspace->arena, workspace, ((const Station *)workspace->stations->pdata[0])->dataset,
        folder,           out,       type_names};
    const DatasetFiles *files = workspace->project->datasets->pdata[0];
    write_files(&draft, "subject", files->subject, "The data that is mutated.");
    write_files(&draft, "reference", files->reference, "Trusted data, such as the layout.");
    write_files(&draft, "rules", workspace->project->rules, "The rules that are rated.");
    name_types(&draft);
    write_words(&draft);
    bool any_table = false;
    for (guint i = 0; i < draft.dataset->tables->len; i++)
        any_table |= !((const Table *)draft.dataset->tables->pdata[i])->grid->declaration;
    if (any_table) {
        write_types(&draft);
        write_tables(&draft);
    }
    return arena_string(workspace->arena, out->str);
}
