// A YAML file as a tree whose nodes know their places. Every scalar is text. The arena owns the tree.
#pragma once

#include "base/source.h"

typedef enum YamlTag { YAML_TEXT, YAML_LIST, YAML_MAP } YamlTag;

typedef struct Yaml {
    YamlTag tag;
    Place place;
    const char *text;       // "" unless it is a scalar
    const struct Yaml *key; // in a map
    GPtrArray *items;       // of a list, or the values of a map in their order
} Yaml;

// NULL after an error. A key that stands twice in one map is one.
const Yaml *yaml_read(Arena *arena, const Source *source, Diagnostics *diagnostics);

static inline bool yaml_is_empty(const Yaml *node) {
    return node->tag == YAML_TEXT && !*node->text;
}
