#include "rules/pack.h"

#include "base/embed.h"
#include "datasets/project.h"

#include <string.h>

EMBED(ROUTES_RULES, "rules/packs/routes.rules");

enum { LONGEST_ALIAS_CHAIN = 100 };

static const struct {
    const char *name;
    const char *text;
} PACKS[] = {{PACK_PREFIX "routes", ROUTES_RULES}};

const Source *rule_source_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    if (!names_pack(file.path))
        return source_read(arena, file, diagnostics);
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(PACKS); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(PACKS[i].text, strlen(PACKS[i].text));
        if (!strcmp(file.path, PACKS[i].name))
            return source_decode(arena, file.path, bytes, NULL, diagnostics);
        g_string_append_printf(known, "%s%s", i ? ", " : "", PACKS[i].name);
    }
    diagnose_error(diagnostics, file.place, "there is no '%s'; the program has %s", file.path, known->str);
    return NULL;
}

typedef struct Search {
    const RuleBook *book;
    const Dataset *dataset;
    GPtrArray *unbound;
} Search;

static bool is_given(const Search *search, const char *name) {
    return g_hash_table_contains(search->book->defines, name) ||
           g_hash_table_contains(search->dataset->column_names, name) ||
           g_hash_table_contains(search->dataset->definitions, name);
}

static void search_node(const Search *search, const Node *node, const NameScope *scope);

static void search_definition(const Search *search, const Definition *definition) {
    search_node(search, definition->body, &(NameScope){NULL, &definition->parameters});
}

// The first default whose words are bound, or else the last, which needs the least.
static const Definition *chosen_default(const Search *search, const GPtrArray *defaults) {
    for (guint i = 0; i + 1 < defaults->len; i++) {
        g_autoptr(GPtrArray) unbound = g_ptr_array_new();
        search_definition(&(Search){search->book, search->dataset, unbound}, defaults->pdata[i]);
        if (!unbound->len)
            return defaults->pdata[i];
    }
    return defaults->pdata[defaults->len - 1];
}

static void search_node(const Search *search, const Node *node, const NameScope *scope) {
    if (node->op == OP_NAME && !scope_binds(scope, node->name) && !is_given(search, node->name)) {
        const GPtrArray *defaults = g_hash_table_lookup(search->book->defaults, node->name);
        if (defaults)
            search_definition(search, chosen_default(search, defaults));
        else if (!g_ptr_array_find_with_equal_func(search->unbound, node->name, g_str_equal, NULL))
            g_ptr_array_add(search->unbound, (void *)node->name);
    }
    const NameScope inner = {scope, node_binds(node) ? node->binder : NULL};
    for (uint32_t i = 0; i < node->count; i++)
        search_node(search, node->operands[i], inner.binder ? &inner : scope);
}

GPtrArray *rule_unbound_words(const RuleBook *book, const Dataset *dataset, const RuleText *rule) {
    const Search search = {book, dataset, arena_list(dataset->arena)};
    if (rule->of_pack)
        search_node(&search, rule->formula, NULL);
    return search.unbound;
}

Names rule_book_names(const RuleBook *book, const Dataset *dataset) {
    const Search search = {book, dataset, NULL};
    GHashTable *defines = arena_name_table(dataset->arena);
    GHashTableIter each;
    g_hash_table_iter_init(&each, book->defines);
    for (void *name, *definition; g_hash_table_iter_next(&each, &name, &definition);)
        g_hash_table_insert(defines, name, definition);
    g_hash_table_iter_init(&each, book->defaults);
    for (void *name, *defaults; g_hash_table_iter_next(&each, &name, &defaults);)
        if (!is_given(&search, name))
            g_hash_table_insert(defines, name, (void *)chosen_default(&search, defaults));
    return (Names){dataset, defines};
}

const Column *word_column(Names names, const char *word) {
    for (int step = 0; step < LONGEST_ALIAS_CHAIN; step++) {
        const Definition *definition = g_hash_table_lookup(names.defines, word);
        if (!definition || definition->body->op != OP_NAME)
            break;
        word = definition->body->name;
    }
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    return strchr(word, '>') ? dataset_find_column(names.dataset, word, NOWHERE, ignored)
                             : g_hash_table_lookup(names.dataset->column_names, word);
}
