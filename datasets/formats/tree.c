#include "datasets/formats/tree.h"

const Tree *tree_entry(const Tree *map, const char *name) {
    for (guint i = 0; i < tree_count(map); i++)
        if (tree_is_named(tree_item(map, i), name) && map->tag == TREE_MAP)
            return tree_item(map, i);
    return NULL;
}

const char *tree_text(const Tree *map, const char *name) {
    const Tree *entry = tree_entry(map, name);
    return entry ? entry->text : "";
}

Tree *tree_new(Arena *arena, TreeTag tag, Place place) {
    Tree *node = ARENA_NEW(arena, Tree);
    *node =
        (Tree){.tag = tag, .place = place, .text = "", .items = tag == TREE_TEXT ? NULL : arena_list(arena)};
    return node;
}

bool tree_may_nest(unsigned depth, Place place, Diagnostics *diagnostics) {
    return depth <= DEEPEST_TREE ||
           diagnose_error(diagnostics, place, "the file nests more than %d deep, which is the limit",
                          DEEPEST_TREE);
}
