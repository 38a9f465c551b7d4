#include "rules/modules.h"

#include "datasets/formula/expand.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATOR "::"

enum { DEEPEST_INCLUDE = 64 };

static const char *identity_of(Arena *arena, const char *path) {
    g_autofree char *real = realpath(path, NULL);
    return arena_string(arena, real ? real : path);
}

Module *module_new(Arena *arena, const Source *source) {
    const Module module = {.source = source,
                           .identity = identity_of(arena, source->path),
                           .aliases = arena_name_table(arena),
                           .rules = arena_list(arena),
                           .defines = arena_list(arena)};
    return arena_copy(arena, &module, sizeof module);
}

bool module_is_named_at(const char *text) {
    g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
    return g_regex_match_simple("^ +([\"“]|\\S+\\.rules\\b)", line, 0, 0);
}

const char *module_qualify(Arena *arena, const Module *module, const char *name) {
    return module->name ? arena_printf(arena, "%s" SEPARATOR "%s", module->name, name) : name;
}

const char *module_local_name(const char *name) {
    const char *last = g_strrstr(name, SEPARATOR);
    return last ? last + strlen(SEPARATOR) : name;
}

// line: ('"' path '"' | path) ["as" name]
static bool read_line(const SectionReader *reader, const Module *includer, Place line, const char **path,
                      const char **alias) {
    Arena *arena = reader->arena;
    g_autoptr(GRegex) form = g_regex_new("^(?|[\"“]([^\"”\n]+)[\"”]|(\\S+))(?: +as +(\\S+))?$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, arena_text(arena, reader->plain + line.offset, line.length), 0, &match))
        return diagnose_error(
            reader->diagnostics, line,
            "expected include \"FILE\" or include \"FILE\" as NAME, and then 'rule' or 'define'");
    g_autofree char *file = g_strdelimit(g_match_info_fetch(match, 1), "\\", '/');
    g_autofree char *given = g_match_info_fetch(match, 2);
    g_autofree char *folder = g_path_get_dirname(includer->source->path);
    g_autofree char *base = g_path_get_basename(file);
    if (names_pack(file))
        return diagnose_error(reader->diagnostics, line,
                              "a pack cannot be included; name it under 'rules' in the project");
    *path = g_path_is_absolute(file) || !strcmp(folder, ".") ? arena_string(arena, file)
                                                             : arena_printf(arena, "%s/%s", folder, file);
    *alias = given && *given ? arena_string(arena, given)
                             : g_strdelimit(arena_text(arena, base, strcspn(base, ".")), "- ", '_');
    return g_regex_match_simple("^[^\\W\\d]\\w*$", *alias, 0, 0) ||
           diagnose_error(reader->diagnostics, line, "'%s' cannot name a module; end the line with 'as NAME'",
                          *alias);
}

static bool check_chain(const SectionReader *reader, const Module *includer, const char *identity,
                        FileName file) {
    g_autoptr(GString) chain = g_string_new(file.path);
    unsigned depth = 0;
    for (const Module *outer = includer; outer; outer = outer->includer, depth++) {
        g_string_prepend(g_string_prepend(chain, " → "), outer->source->path);
        if (!strcmp(outer->identity, identity))
            return diagnose_error(
                reader->diagnostics, file.place,
                "the rule files include one another: %s; move what they share to another file", chain->str);
    }
    return depth <= DEEPEST_INCLUDE || diagnose_error(reader->diagnostics, file.place,
                                                      "includes nest more than %d deep", DEEPEST_INCLUDE);
}

static gboolean has_identity(const void *module, const void *identity) {
    return !strcmp(((const Module *)module)->identity, identity);
}

static gboolean has_name(const void *module, const void *name) {
    return !strcmp(((const Module *)module)->name, name);
}

Module *module_include(const SectionReader *reader, RuleBook *book, Module *includer, Place line) {
    Arena *arena = reader->arena;
    FileName file = {"", line};
    const char *alias = "";
    if (!read_line(reader, includer, line, &file.path, &alias))
        return NULL;
    const char *identity = identity_of(arena, file.path);
    if (!check_chain(reader, includer, identity, file))
        return NULL;
    guint index = 0;
    const bool known = g_ptr_array_find_with_equal_func(book->modules, identity, has_identity, &index);
    const char *name = g_ptr_array_find_with_equal_func(book->modules, alias, has_name, NULL)
                           ? module_qualify(arena, includer, alias)
                           : alias;
    const Module *twin = g_hash_table_lookup(includer->aliases, alias);
    if (twin ? !has_identity(twin, identity)
             : !known && g_ptr_array_find_with_equal_func(book->modules, name, has_name, NULL)) {
        diagnose_error(reader->diagnostics, line,
                       "another file is included as '%s'; end the line with 'as NAME'", alias);
        return NULL;
    }
    if (known) {
        g_hash_table_insert(includer->aliases, (void *)alias, book->modules->pdata[index]);
        return NULL;
    }
    const Source *source = source_read(arena, file, reader->diagnostics);
    if (!source)
        return NULL;
    Module *module = module_new(arena, source);
    module->name = name;
    module->includer = includer;
    g_ptr_array_add(book->modules, module);
    g_hash_table_insert(includer->aliases, (void *)alias, module);
    return module;
}

typedef struct Resolver {
    Arena *arena;
    const Module *module;
    GHashTable *own;  // the full names of its defines, by their local ones
    GHashTable *seen; // nodes, as the parser shares some
} Resolver;

static const char *full_name(const Resolver *resolver, const char *name) {
    const char *own = g_hash_table_lookup(resolver->own, name);
    const Module *module = resolver->module;
    const char *rest = name;
    for (const char *end; !own && (end = strstr(rest, SEPARATOR)); rest = end + strlen(SEPARATOR)) {
        module =
            g_hash_table_lookup(module->aliases, arena_text(resolver->arena, rest, (size_t)(end - rest)));
        if (!module)
            return name;
    }
    return own ? own : rest == name ? name : module_qualify(resolver->arena, module, rest);
}

// What is too deep here is refused when it is expanded.
static void resolve(const Resolver *resolver, const Node *node, const NameScope *scope, unsigned depth) {
    if (!node || depth > DEEPEST_FORMULA)
        return;
    if (node->op == OP_NAME && !scope_binds(scope, node->name) &&
        g_hash_table_add(resolver->seen, (void *)node))
        ((Node *)node)->name = full_name(resolver, node->name);
    const NameScope inner = {scope, node_binds(node) ? node->binder : NULL};
    for (uint32_t i = 0; i < node->count; i++)
        resolve(resolver, node->operands[i], inner.binder && (node->op != OP_LET || i) ? &inner : scope,
                depth + 1);
}

// A report sees the outermost variables.
static void resolve_report(const Resolver *resolver, const GArray *phrases, const Node *formula,
                           const NameScope *scope) {
    if (formula && formula->op == OP_FORALL) {
        resolve_report(resolver, phrases, formula->operands[0], &(NameScope){scope, formula->binder});
        return;
    }
    for (guint i = 0; i < phrases->len; i++)
        resolve(resolver, g_array_index(phrases, Phrase, i).formula, scope, 0);
}

void module_resolve(Arena *arena, const Module *module) {
    if (!module->name && !g_hash_table_size(module->aliases))
        return;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    const Resolver resolver = {arena, module, arena_name_table(arena), seen};
    const size_t prefix = strlen(module_qualify(arena, module, ""));
    for (guint i = 0; i < module->defines->len; i++) {
        const Definition *define = module->defines->pdata[i];
        g_hash_table_insert(resolver.own, (void *)(define->name + prefix), (void *)define->name);
    }
    for (guint i = 0; i < module->defines->len; i++) {
        const Definition *define = module->defines->pdata[i];
        resolve(&resolver, define->body, &(NameScope){NULL, &define->parameters}, 0);
    }
    for (guint i = 0; i < module->rules->len; i++) {
        const RuleText *rule = module->rules->pdata[i];
        resolve(&resolver, rule->formula, NULL, 0);
        resolve_report(&resolver, rule->report, rule->formula, NULL);
        for (guint c = 0; c < rule->contracts->len; c++) {
            Contract *contract = &g_array_index(rule->contracts, Contract, c);
            contract->column = full_name(&resolver, contract->column);
        }
    }
}
