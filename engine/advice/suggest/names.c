#include "engine/advice/suggest/names.h"

#include "datasets/tables/table.h"

#include <string.h>

bool name_is_writable(const char *name) {
    g_autoptr(GString) printable = g_string_new(NULL);
    text_append_printable(printable, name, strlen(name));
    return !strcmp(printable->str, name) && !strpbrk(name, "`\\");
}

static bool is_keyword(const char *name) {
    static const char *const OF_FORMULAS[] = {"IF", "THEN", "ELSIF", "ELSE", "END", "LET", "BE", "IN", NULL};
    return g_strv_contains(OF_FORMULAS, name) || !g_ascii_strcasecmp(name, "rule") ||
           !g_ascii_strcasecmp(name, "define");
}

const char *name_in_formula(Arena *arena, const Workspace *workspace, const char *name) {
    const Source source = {.text = name, .length = (uint32_t)strlen(name)};
    const Token token = lexer_next(&(Lexer){arena, workspace->lexicon, &source, 0, source.length});
    const bool plain = token.tag == TOKEN_WORD && token.place.length == source.length && !token.leading &&
                       !token.trailing && !is_keyword(name);
    return plain ? name : arena_printf(arena, "`%s`", name);
}

const char *name_in_prose(Arena *arena, const char *name) {
    return table_identifier(arena, name);
}

static bool is_used_in(const Station *station, const char *name) {
    const Dataset *dataset = station->dataset;
    for (guint i = 0; i < station->rules->len; i++)
        if (!strcmp(((const Rule *)station->rules->pdata[i])->text->name, name))
            return true;
    return g_hash_table_contains(dataset->column_names, name) ||
           g_hash_table_contains(dataset->domain_names, name) ||
           g_hash_table_contains(dataset->element_names, name) ||
           g_hash_table_contains(dataset->definitions, name);
}

static bool is_used(const Workspace *workspace, const char *name) {
    for (guint s = 0; s < workspace->stations->len; s++)
        if (is_used_in(workspace->stations->pdata[s], name))
            return true;
    return g_hash_table_contains(workspace->book->defines, name) ||
           g_hash_table_contains(workspace->book->rule_names, name);
}

const char *name_unused(Arena *arena, const Workspace *workspace, const char *stem) {
    const char *name = arena_string(arena, stem);
    for (unsigned n = 2; is_used(workspace, name); n++)
        name = arena_printf(arena, "%s_%u", stem, n);
    return name;
}
