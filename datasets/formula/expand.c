#include "datasets/formula/expand.h"

#include <string.h>

// A variable, or a parameter with the argument that stands for it and the scope that the argument was written
// in.
typedef struct Scope {
    const struct Scope *outer;
    const Variable *declared;
    Variable *fresh;
    const Node *argument;
    const struct Scope *argument_scope;
    const struct Use *argument_use;
} Scope;

// The definitions being expanded, innermost first.
typedef struct Use {
    const struct Use *outer;
    const Definition *definition;
} Use;

typedef struct Expander {
    Arena *arena;
    Definitions definitions;
    Diagnostics *diagnostics;
    unsigned depth;
    size_t size;
} Expander;

static Node *expand(Expander *expander, const Node *node, const Scope *scope, const Use *use);

static const Scope *find_in_scope(const Scope *scope, const Node *node) {
    for (; scope; scope = scope->outer)
        if (node->op == OP_NAME ? !strcmp(scope->declared->name, node->name)
                                : scope->declared == node->variable)
            return scope;
    return NULL;
}

static const Definition *find_definition(const Expander *expander, const Node *node, const Scope *scope) {
    if (node->op != OP_NAME || find_in_scope(scope, node))
        return NULL;
    const Definitions tables = expander->definitions;
    const Definition *found = tables.own ? g_hash_table_lookup(tables.own, node->name) : NULL;
    return found || !tables.inherited ? found : g_hash_table_lookup(tables.inherited, node->name);
}

static Node *inline_definition(Expander *expander, const Definition *definition, const Node *site,
                               const Scope *scope, const Use *use) {
    for (const Use *outer = use; outer; outer = outer->outer) {
        if (outer->definition == definition) {
            diagnose_error(expander->diagnostics, site->place, "'%s' is defined in terms of itself",
                           definition->name);
            return NULL;
        }
    }
    const Scope *inner = definition->textual ? scope : NULL;
    const Node *rest = site->op == OP_APPLY ? site->operands[1] : NULL;
    uint32_t missing = definition->parameters.count;
    for (; missing && rest; missing--) {
        const bool more = node_separates_arguments(rest);
        Scope *parameter = ARENA_NEW(expander->arena, Scope);
        *parameter = (Scope){inner, definition->parameters.variables[missing - 1],
                             NULL,  more ? rest->operands[1] : rest,
                             scope, use};
        inner = parameter;
        rest = more ? rest->operands[0] : NULL;
    }
    if (missing || rest) {
        diagnose_error(expander->diagnostics, site->place, "'%s' takes %u argument%s", definition->name,
                       definition->parameters.count, definition->parameters.count == 1 ? "" : "s");
        return NULL;
    }
    Node *body = expand(expander, definition->body, inner, &(Use){use, definition});
    // Messages about the whole of it quote the use. Those about a name in it must show that name.
    if (body && body->op != OP_NAME)
        body->place = site->place;
    return body;
}

static const Scope *bind(Expander *expander, const Binder *declared, Variable **fresh, const Scope *scope) {
    for (uint32_t i = 0; i < declared->count; i++) {
        Scope *entry = ARENA_NEW(expander->arena, Scope);
        *entry = (Scope){.outer = scope, .declared = declared->variables[i], .fresh = fresh[i]};
        scope = entry;
    }
    return scope;
}

static Node *expand_operands(Expander *expander, const Node *node, const Scope *scope, const Use *use) {
    Arena *arena = expander->arena;
    Node *copy = node_clone(arena, node);
    const Scope *inner = scope;
    if (node_binds(node)) {
        copy->binder = ARENA_NEW(arena, Binder);
        *copy->binder =
            (Binder){ARENA_ARRAY(arena, Variable *, node->binder->count), node->binder->count, NULL};
        for (uint32_t i = 0; i < node->binder->count; i++)
            copy->binder->variables[i] = arena_copy(arena, node->binder->variables[i], sizeof(Variable));
        inner = bind(expander, node->binder, copy->binder->variables, scope);
    }
    for (uint32_t i = 0; i < node->count; i++) {
        copy->operands[i] =
            expand(expander, node->operands[i], node->op == OP_LET && !i ? scope : inner, use);
        if (!copy->operands[i])
            return NULL;
    }
    return copy;
}

static Node *expand_node(Expander *expander, const Node *node, const Scope *scope, const Use *use) {
    const Scope *bound = node->op == OP_NAME || node->op == OP_VARIABLE ? find_in_scope(scope, node) : NULL;
    if (bound && bound->argument)
        return expand(expander, bound->argument, bound->argument_scope, bound->argument_use);
    if (bound) {
        Node *variable = node_new(expander->arena, OP_VARIABLE, node->place, 0);
        variable->variable = bound->fresh;
        return variable;
    }
    const Definition *definition =
        find_definition(expander, node->op == OP_APPLY ? node->operands[0] : node, scope);
    if (definition && (node->op != OP_APPLY || definition->parameters.count))
        return inline_definition(expander, definition, node, scope, use);
    return expand_operands(expander, node, scope, use);
}

static Node *expand(Expander *expander, const Node *node, const Scope *scope, const Use *use) {
    if (++expander->size > LARGEST_FORMULA || expander->depth >= DEEPEST_FORMULA) {
        diagnose_error(expander->diagnostics, node->place,
                       "with its definitions written out, the formula is more than %d deep or has more than "
                       "%d parts; split it",
                       DEEPEST_FORMULA, LARGEST_FORMULA);
        return NULL;
    }
    expander->depth++;
    Node *result = expand_node(expander, node, scope, use);
    expander->depth--;
    return result;
}

Node *formula_expand(Arena *arena, const Node *formula, Definitions definitions, const Binder *around,
                     Diagnostics *diagnostics) {
    Expander expander = {.arena = arena, .definitions = definitions, .diagnostics = diagnostics};
    return expand(&expander, formula, around ? bind(&expander, around, around->variables, NULL) : NULL, NULL);
}
