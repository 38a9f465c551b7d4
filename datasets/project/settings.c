#include "datasets/project/settings.h"

#include "base/encoding.h"
#include "base/text.h"

#include <string.h>

Named setting_text(const ProjectReader *reader, const Tree *node) {
    if (node->tag != TREE_TEXT || !*node->text)
        diagnose_error(reader->diagnostics, node->place, "expected a single value here");
    return (Named){node->text, node->place};
}

const GPtrArray *setting_list(const ProjectReader *reader, const Tree *node) {
    if (node->tag == TREE_LIST)
        return node->items;
    GPtrArray *list = arena_list(reader->arena);
    if (!tree_is_empty(node))
        g_ptr_array_add(list, (void *)node);
    return list;
}

const GPtrArray *setting_entries(const ProjectReader *reader, const Tree *node) {
    if (node->tag == TREE_MAP)
        return node->items;
    if (!tree_is_empty(node))
        diagnose_error(reader->diagnostics, node->place, "expected lines of 'name: value' here");
    return arena_list(reader->arena);
}

int setting_choice(const ProjectReader *reader, const Tree *node, const char *choices) {
    g_auto(GStrv) words = g_strsplit(choices, " ", -1);
    Nearest nearest = {.wanted = node->text};
    for (int i = 0; words[i]; i++) {
        if (!strcmp(words[i], node->text))
            return i;
        nearest_offer(&nearest, words[i]);
    }
    g_autofree char *listed = g_strjoinv(", ", words);
    diagnose_error(reader->diagnostics, node->place, "'%s' is not one of %s%s", node->text, listed,
                   nearest_hint(&nearest, reader->arena));
    return -1;
}

void setting_allow(const ProjectReader *reader, const Tree *map, const char *keys) {
    const GPtrArray *entries = setting_entries(reader, map);
    for (guint i = 0; i < entries->len; i++)
        setting_choice(reader, ((const Tree *)entries->pdata[i])->key, keys);
}

bool setting_flag(const ProjectReader *reader, const Tree *node) {
    return node && setting_choice(reader, node, "false true") == 1;
}

GArray *setting_names(const ProjectReader *reader, const Tree *node) {
    GArray *names = arena_vector(reader->arena, sizeof(Named));
    const GPtrArray *items = setting_list(reader, node);
    for (guint i = 0; i < items->len; i++) {
        const Named name = setting_text(reader, items->pdata[i]);
        g_array_append_val(names, name);
    }
    return names;
}

Named setting_named(const ProjectReader *reader, const Tree *map, const char *key) {
    return tree_entry(map, key) ? setting_text(reader, tree_entry(map, key)) : (Named){0};
}

const char *setting_encoding(const ProjectReader *reader, const Tree *map) {
    const Named name = setting_named(reader, map, "encoding");
    if (name.text && !encoding_is_known(name.text))
        diagnose_error(reader->diagnostics, name.place,
                       "there is no encoding '%s'; name one such as Windows-1250, CP850 or Shift_JIS",
                       name.text);
    return name.text;
}

unsigned setting_decimals(const ProjectReader *reader, const Tree *map) {
    const Tree *decimals = tree_entry(map, "decimals");
    int64_t places = 0;
    if (decimals && (!text_to_integer(decimals->text, &places) || places < 0 || places > MOST_DECIMALS))
        diagnose_error(reader->diagnostics, decimals->place, "'decimals' is a number from 0 to %d",
                       MOST_DECIMALS);
    return (unsigned)places;
}
