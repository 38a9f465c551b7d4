#include "datasets/formats/yaml.h"

#include <string.h>
#include <yaml.h>

enum { MOST_ALIASED = 1000000 };

// What an alias stands for. Its nodes are shared, but whoever walks the tree meets them once for each alias.
typedef struct Anchor {
    const Tree *node;
    size_t size;
    unsigned height;
} Anchor;

typedef struct YamlReader {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    yaml_parser_t parser;
    GArray *line_starts;
    GHashTable *anchors;
    yaml_event_t event;
    yaml_mark_t mark; // the last that was looked up, so that a long line is walked once
    uint32_t mark_offset;
    size_t size; // in nodes, with aliases written out
    size_t aliased;
    unsigned deepest; // reached within the node being read
} YamlReader;

static uint32_t offset_of(YamlReader *reader, yaml_mark_t mark) {
    if (mark.line >= reader->line_starts->len)
        return reader->source->length;
    const bool onward = mark.line == reader->mark.line && mark.column >= reader->mark.column;
    const char *at = reader->source->text +
                     (onward ? reader->mark_offset : g_array_index(reader->line_starts, uint32_t, mark.line));
    for (size_t i = onward ? reader->mark.column : 0; i < mark.column && *at; i++)
        at = g_utf8_next_char(at);
    reader->mark = mark;
    reader->mark_offset = (uint32_t)(at - reader->source->text);
    return reader->mark_offset;
}

static Place event_place(YamlReader *reader) {
    const uint32_t start = offset_of(reader, reader->event.start_mark);
    const uint32_t end = offset_of(reader, reader->event.end_mark);
    return (Place){reader->source, start, MAX(end, start) - start};
}

static bool advance(YamlReader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    uint32_t offset = parser->error == YAML_READER_ERROR ? (uint32_t)parser->problem_offset
                                                         : offset_of(reader, parser->problem_mark);
    while (((unsigned char)reader->source->text[offset] & 0xC0) == 0x80)
        offset++;
    return diagnose_error(reader->diagnostics, (Place){reader->source, offset, 0},
                          "this is not valid YAML: %s%s",
                          parser->problem ? parser->problem : "it cannot be read",
                          reader->source->text[offset] == '\t' ? "; indent with spaces, not tabs" : "");
}

static Tree *read_node(YamlReader *reader, unsigned depth);

// `<<: *base` gives a map those entries of others that it lacks itself.
static void merge_entries(Tree *map, GHashTable *keys) {
    const Tree *merged = tree_entry(map, "<<");
    if (!merged || merged->tag == TREE_TEXT)
        return;
    g_ptr_array_remove(map->items, (void *)merged);
    for (guint m = 0; m < (merged->tag == TREE_LIST ? tree_count(merged) : 1); m++) {
        const Tree *other = merged->tag == TREE_LIST ? tree_item(merged, m) : merged;
        for (guint i = 0; other->tag == TREE_MAP && i < tree_count(other); i++)
            if (g_hash_table_add(keys, (void *)tree_item(other, i)->key->text))
                g_ptr_array_add(map->items, other->items->pdata[i]);
    }
}

static bool read_items(YamlReader *reader, Tree *node, unsigned depth) {
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    while (advance(reader)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT || reader->event.type == YAML_MAPPING_END_EVENT) {
            merge_entries(node, keys);
            return true;
        }
        Tree *item = read_node(reader, depth + 1);
        if (item && node->tag == TREE_MAP) {
            const Tree *key = item;
            if (key->tag != TREE_TEXT)
                return diagnose_error(reader->diagnostics, key->place, "a key must be plain text");
            if (!g_hash_table_add(keys, (void *)key->text))
                return diagnose_error(reader->diagnostics, key->place, "'%s' is given twice; keep one",
                                      key->text);
            item = advance(reader) ? read_node(reader, depth + 1) : NULL;
            if (item)
                item->key = key;
        }
        if (!item)
            return false;
        g_ptr_array_add(node->items, item);
    }
    return false;
}

static Tree *read_alias(YamlReader *reader, unsigned depth) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    const Anchor *anchor = g_hash_table_lookup(reader->anchors, name);
    const Place place = event_place(reader);
    if (!anchor) {
        diagnose_error(reader->diagnostics, place, "there is no anchor '&%s' before this", name);
        return NULL;
    }
    reader->size += anchor->size;
    reader->aliased += anchor->size;
    reader->deepest = MAX(reader->deepest, depth + anchor->height);
    if (reader->aliased > MOST_ALIASED) {
        diagnose_error(reader->diagnostics, place,
                       "the aliases stand for more than %d values, which is the limit", MOST_ALIASED);
        return NULL;
    }
    return tree_may_nest(depth + anchor->height, place, reader->diagnostics)
               ? arena_copy(reader->arena, anchor->node, sizeof *anchor->node)
               : NULL;
}

static bool is_null(const yaml_event_t *scalar) {
    return scalar->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           g_strv_contains((const char *const[]){"~", "null", "Null", "NULL", NULL},
                           (const char *)scalar->data.scalar.value);
}

static Tree *read_node(YamlReader *reader, unsigned depth) {
    const yaml_event_t *event = &reader->event;
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(reader, depth);
    if (!tree_may_nest(depth, event_place(reader), reader->diagnostics))
        return NULL;
    const size_t size_before = reader->size++;
    const unsigned deepest_before = reader->deepest;
    reader->deepest = depth;
    Tree *node = ARENA_NEW(reader->arena, Tree);
    *node = (Tree){.place = event_place(reader), .text = ""};
    const yaml_char_t *anchor = NULL;
    if (event->type == YAML_SCALAR_EVENT) {
        node->text =
            arena_text(reader->arena, (const char *)event->data.scalar.value, event->data.scalar.length);
        node->is_null = is_null(event);
        anchor = event->data.scalar.anchor;
    } else {
        node->tag = event->type == YAML_SEQUENCE_START_EVENT ? TREE_LIST : TREE_MAP;
        node->items = arena_list(reader->arena);
        anchor =
            node->tag == TREE_LIST ? event->data.sequence_start.anchor : event->data.mapping_start.anchor;
    }
    char *name = anchor ? arena_string(reader->arena, (const char *)anchor) : NULL;
    if (node->items && !read_items(reader, node, depth))
        return NULL;
    const Anchor anchored = {node, reader->size - size_before, reader->deepest - depth};
    if (name)
        g_hash_table_insert(reader->anchors, name, arena_copy(reader->arena, &anchored, sizeof anchored));
    reader->deepest = MAX(reader->deepest, deepest_before);
    return node;
}

// Steps over an event that only frames the document.
static bool skip_frame(YamlReader *reader) {
    const bool framed = advance(reader);
    return framed && advance(reader);
}

static const Tree *read_document(YamlReader *reader) {
    if (!skip_frame(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT) {
        diagnose_error(reader->diagnostics, (Place){reader->source, 0, 0}, "the file is empty");
        return NULL;
    }
    const Tree *root = advance(reader) ? read_node(reader, 0) : NULL;
    if (!root || !skip_frame(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT)
        return root;
    diagnose_error(reader->diagnostics, event_place(reader), "a second YAML document starts here; keep one");
    return NULL;
}

// Text from a web page has no-break spaces where YAML needs plain ones. Places count characters, so they
// hold.
static char *with_plain_spaces(const Source *source) {
    static const char NO_BREAK[] = "\xC2\xA0";
    GString *text = g_string_sized_new(source->length);
    for (const char *at = source->text; *at; at++) {
        const bool spaces =
            !strncmp(at, NO_BREAK, 2) && (!text->len || strchr(":-, \n", text->str[text->len - 1]));
        g_string_append_c(text, spaces ? ' ' : *at);
        at += spaces;
    }
    return g_string_free(text, false);
}

const Tree *yaml_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    YamlReader reader = {arena, source, diagnostics, .line_starts = arena_vector(arena, sizeof(uint32_t)),
                         .anchors = arena_name_table(arena)};
    for (uint32_t offset = 0; offset <= source->length;
         offset += (uint32_t)strcspn(source->text + offset, "\n") + 1)
        g_array_append_val(reader.line_starts, offset);
    yaml_parser_initialize(&reader.parser);
    g_autofree char *text = with_plain_spaces(source);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, strlen(text));
    const Tree *root = read_document(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}
