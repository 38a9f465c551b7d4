#include "datasets/formula/node.h"

#include "base/text.h"

enum { LONGEST_QUOTED = 100 };

Node *node_new(Arena *arena, Op op, Place place, uint32_t count) {
    Node *node = arena_take(arena, sizeof(Node) + count * sizeof(Node *));
    *node = (Node){.op = op, .place = place, .count = count, .operands = (Node **)(node + 1)};
    for (uint32_t i = 0; i < count; i++)
        node->operands[i] = NULL;
    return node;
}

Node *node_unary(Arena *arena, Op op, Place place, Node *operand) {
    Node *node = node_new(arena, op, place, 1);
    node->operands[0] = operand;
    return node;
}

Node *node_binary(Arena *arena, Op op, Node *left, Node *right) {
    Node *node = node_new(arena, op, place_join(left->place, right->place), 2);
    node->operands[0] = left;
    node->operands[1] = right;
    return node;
}

Node *node_clone(Arena *arena, const Node *node) {
    Node *clone = arena_copy(arena, node, sizeof *node);
    clone->operands = arena_copy(arena, node->operands, node->count * sizeof(Node *));
    return clone;
}

bool scope_binds(const NameScope *scope, const char *name) {
    for (; scope; scope = scope->outer)
        for (uint32_t i = 0; i < scope->binder->count; i++)
            if (g_str_equal(scope->binder->variables[i]->name, name))
                return true;
    return false;
}

bool node_uses(const Node *node, const Variable *variable) {
    for (uint32_t i = 0; i < node->count; i++)
        if (node_uses(node->operands[i], variable))
            return true;
    return node->op == OP_VARIABLE && node->variable == variable;
}

void node_listed_names(const Node *node, GHashTable *names) {
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, (void *)node);
    while (pending->len) {
        const Node *next = g_ptr_array_remove_index(pending, pending->len - 1);
        if (next->op == OP_LISTED && next->operands[0]->op == OP_NAME)
            g_hash_table_add(names, (void *)next->operands[0]->name);
        for (uint32_t i = 0; i < next->count; i++)
            g_ptr_array_add(pending, next->operands[i]);
    }
}

void node_flatten(const Node *node, Op op, GPtrArray *parts) {
    // A machine's PROPERTIES can be a chain too long to recurse down.
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, (void *)node);
    while (pending->len) {
        Node *next = g_ptr_array_remove_index(pending, pending->len - 1);
        if (next->op != op)
            g_ptr_array_add(parts, next);
        for (uint32_t i = next->count; next->op == op && i > 0; i--)
            g_ptr_array_add(pending, next->operands[i - 1]);
    }
}

const char *node_text(Arena *arena, const Node *node) {
    char *text = text_tidy(arena, node->place.source->text + node->place.offset, node->place.length);
    if (g_utf8_strlen(text, -1) <= LONGEST_QUOTED)
        return text;
    *g_utf8_offset_to_pointer(text, LONGEST_QUOTED) = '\0';
    return arena_printf(arena, "%s…", text);
}
