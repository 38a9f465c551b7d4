#include "datasets/formats/yaml.h"

#include <string.h>
#include <yaml.h>

enum { DEEPEST_YAML = 64 };

typedef struct YamlReader {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    yaml_parser_t parser;
    GArray *line_starts;
    GHashTable *anchors;
    yaml_event_t event;
} YamlReader;

static uint32_t offset_of(const YamlReader *reader, yaml_mark_t mark) {
    if (mark.line >= reader->line_starts->len)
        return reader->source->length;
    const char *at = reader->source->text + g_array_index(reader->line_starts, uint32_t, mark.line);
    for (size_t i = 0; i < mark.column && *at; i++)
        at = g_utf8_next_char(at);
    return (uint32_t)(at - reader->source->text);
}

static Place event_place(const YamlReader *reader) {
    const uint32_t start = offset_of(reader, reader->event.start_mark);
    return (Place){reader->source, start, MAX(offset_of(reader, reader->event.end_mark), start) - start};
}

static bool advance(YamlReader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    const uint32_t offset = parser->error == YAML_READER_ERROR ? (uint32_t)parser->problem_offset
                                                               : offset_of(reader, parser->problem_mark);
    return diagnose_error(reader->diagnostics, (Place){reader->source, offset, 0},
                          "this is not valid YAML: %s%s",
                          parser->problem ? parser->problem : "it cannot be read",
                          reader->source->text[offset] == '\t' ? "; indent with spaces, not tabs" : "");
}

static Yaml *read_node(YamlReader *reader, unsigned depth);

static bool read_items(YamlReader *reader, Yaml *node, unsigned depth) {
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    while (advance(reader)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT || reader->event.type == YAML_MAPPING_END_EVENT)
            return true;
        Yaml *item = read_node(reader, depth + 1);
        if (item && node->tag == YAML_MAP) {
            const Yaml *key = item;
            if (key->tag != YAML_TEXT)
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

static Yaml *read_alias(YamlReader *reader) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    const Yaml *anchored = g_hash_table_lookup(reader->anchors, name);
    if (!anchored)
        diagnose_error(reader->diagnostics, event_place(reader), "there is no anchor '&%s' before this",
                       name);
    return anchored ? arena_copy(reader->arena, anchored, sizeof *anchored) : NULL;
}

static Yaml *read_node(YamlReader *reader, unsigned depth) {
    const yaml_event_t *event = &reader->event;
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(reader);
    if (depth > DEEPEST_YAML) {
        diagnose_error(reader->diagnostics, event_place(reader), "the file nests more than %d deep",
                       DEEPEST_YAML);
        return NULL;
    }
    Yaml *node = ARENA_NEW(reader->arena, Yaml);
    *node = (Yaml){.place = event_place(reader), .text = ""};
    const yaml_char_t *anchor = NULL;
    if (event->type == YAML_SCALAR_EVENT) {
        node->text =
            arena_text(reader->arena, (const char *)event->data.scalar.value, event->data.scalar.length);
        anchor = event->data.scalar.anchor;
    } else {
        node->tag = event->type == YAML_SEQUENCE_START_EVENT ? YAML_LIST : YAML_MAP;
        node->items = arena_list(reader->arena);
        anchor =
            node->tag == YAML_LIST ? event->data.sequence_start.anchor : event->data.mapping_start.anchor;
    }
    char *name = anchor ? arena_string(reader->arena, (const char *)anchor) : NULL;
    if (node->items && !read_items(reader, node, depth))
        return NULL;
    if (name)
        g_hash_table_insert(reader->anchors, name, node);
    return node;
}

// Steps over an event that only frames the document.
static bool skip_frame(YamlReader *reader) {
    const bool framed = advance(reader);
    return framed && advance(reader);
}

static const Yaml *read_document(YamlReader *reader) {
    if (!skip_frame(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT) {
        diagnose_error(reader->diagnostics, (Place){reader->source, 0, 0}, "the file is empty");
        return NULL;
    }
    const Yaml *root = advance(reader) ? read_node(reader, 0) : NULL;
    if (!root || !skip_frame(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT)
        return root;
    diagnose_error(reader->diagnostics, event_place(reader), "a second YAML document starts here; keep one");
    return NULL;
}

const Yaml *yaml_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    YamlReader reader = {arena, source, diagnostics, .line_starts = arena_vector(arena, sizeof(uint32_t)),
                         .anchors = arena_name_table(arena)};
    for (uint32_t offset = 0; offset <= source->length;
         offset += (uint32_t)strcspn(source->text + offset, "\n") + 1)
        g_array_append_val(reader.line_starts, offset);
    yaml_parser_initialize(&reader.parser);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)source->text, source->length);
    const Yaml *root = read_document(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}
