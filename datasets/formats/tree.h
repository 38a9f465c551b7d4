// A YAML, JSON or XML file as a tree whose nodes know their places. Every scalar is text. The arena given to
// the reader owns the tree.
//
// An XML element is a map of its attributes and children, by their names without prefixes, and only there may
// a name stand twice. An element that has neither is text.
#pragma once

#include "base/source.h"

enum { DEEPEST_TREE = 64 };

typedef enum TreeTag { TREE_TEXT, TREE_LIST, TREE_MAP } TreeTag;

typedef struct Tree {
    TreeTag tag;
    bool is_null; // the text is the format's word for no value
    Place place;
    const char *text;       // "" unless it is a scalar, or an element with text of its own
    const struct Tree *key; // in a map; the root of an XML file has one too
    GPtrArray *items;       // of a list, or the values of a map in their order
} Tree;

static inline bool tree_is_empty(const Tree *node) {
    return node->tag == TREE_TEXT && !*node->text;
}

static inline guint tree_count(const Tree *node) {
    return node && node->items ? node->items->len : 0;
}

static inline const Tree *tree_item(const Tree *node, guint index) {
    return node->items->pdata[index];
}

static inline bool tree_is_named(const Tree *node, const char *name) {
    return node->key && g_str_equal(node->key->text, name);
}

// The first value of this name, or NULL. `map` may be NULL, or no map.
const Tree *tree_entry(const Tree *map, const char *name);
const char *tree_text(const Tree *map, const char *name); // the text of that, or ""

Tree *tree_new(Arena *arena, TreeTag tag, Place place);
bool tree_may_nest(unsigned depth, Place place, Diagnostics *diagnostics); // an error beyond the limit
