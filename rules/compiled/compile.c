// Compiles the parts of all rules in one batch, those of one outline once. An outline is a text that has all
// that the code depends on, so it also keys the cache.
#include "rules/compiled/coder.h"
#include "rules/fast/prepared.h"

static void outline_term(const Term *term, GString *text);

static void outline_relation(const Relation *relation, GString *text) {
    g_string_append_printf(text, "[%d", relation ? (int)relation->kind : -1);
    if (relation && relation->kind) {
        g_string_append_printf(text, " %u %u %d %d %d", relation->key_words, relation->words,
                               relation->flip != 0, relation->reflexive, relation->needs_preparing);
        outline_term(relation->set, text);
        outline_relation(relation->a, text);
        outline_relation(relation->b, text);
    }
    g_string_append_c(text, ']');
}

static void outline_term(const Term *term, GString *text) {
    const TermKind kind = term ? term->kind : TERM_OTHER;
    g_string_append_printf(text, "(%d", term ? (int)kind : -1);
    if (kind == TERM_DETOUR) {
        outline_term(term->b, text);
    } else if (kind) {
        const bool binds = kind == TERM_VARIABLE || (kind >= TERM_EACH_ELEMENT && kind <= TERM_BIND);
        g_string_append_printf(text, " %u %d %u %d", term->words, term->flag, binds ? term->slot : 0,
                               term->domain != NULL);
        outline_term(term->a, text);
        outline_term(term->b, text);
        outline_term(term->c, text);
    }
    if (kind == TERM_ROW || kind == TERM_IMAGE)
        outline_relation(term->relation, text);
    for (const Term *const *member = kind == TERM_MEMBERS ? term->data : NULL; member && *member; member++)
        outline_term(*member, text);
    g_string_append_c(text, ')');
}

static const char *function_name(Arena *arena, const char *outline) {
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, outline, -1);
    return arena_printf(arena, "part_%s", digest);
}

// The input is a tree from the name of each function to a term of its outline.
static void build(const JitApi *api, gcc_jit_context *context, const void *input) {
    g_autoptr(GHashTable) prepared = g_hash_table_new(NULL, NULL);
    Coder coder = {emitter_new(api, context), .prepared = prepared};
    Emitter *emitter = &coder.emitter;
    for (GTreeNode *node = g_tree_node_first((GTree *)input); node; node = g_tree_node_next(node)) {
        emit_function(emitter, g_tree_node_key(node), true, emitter->integer,
                      (gcc_jit_type *[]){emitter->bytes, emitter->bytes, NULL});
        coder.frame = emit_parameter(emitter, 1);
        emit_return(emitter,
                    code_number(&coder, (TermAt){g_tree_node_value(node), emit_parameter(emitter, 0)}));
    }
}

Compiled judge_compile(const Judge *judge, bool only_from_cache, char **reason) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GTree) terms = g_tree_new((GCompareFunc)strcmp);
    g_autoptr(GString) text = g_string_new(NULL);
    const GPtrArray *parts = judge->lowering.parts;
    const char **names = ARENA_ARRAY(arena, const char *, parts->len);
    for (guint i = 0; i < parts->len; i++) {
        const Term *term = ((const Part *)parts->pdata[i])->term;
        outline_term(term, g_string_truncate(text, 0));
        names[i] = function_name(arena, text->str);
        g_tree_insert(terms, (void *)names[i], (void *)term);
    }
    g_string_assign(text, "rules");
    for (GTreeNode *node = g_tree_node_first(terms); node; node = g_tree_node_next(node))
        g_string_append(text, g_tree_node_key(node));
    JitModule *module = only_from_cache || !parts->len
                            ? jit_recall(text->str)
                            : jit_load(text->str, JIT_THOROUGH, build, terms, reason);
    if (!module)
        return COMPILED_NOT;
    arena_adopt(judge->lowering.arena, module, (GDestroyNotify)jit_free);
    for (guint i = 0; i < parts->len; i++)
        ((Part *)parts->pdata[i])->run = (NumberRun *)jit_function(module, names[i]);
    return jit_was_cached(module) ? COMPILED_BEFORE : COMPILED_NOW;
}
