#include "datasets/formats/xml.h"

#include "base/loader.h"

#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <sonames.h>
#include <string.h>

// libxml2 hands over each attribute as so many pointers.
enum { ATTRIBUTE_NAME = 0, ATTRIBUTE_START = 3, ATTRIBUTE_END = 4, ATTRIBUTE_POINTERS = 5 };

typedef struct XmlApi {
    __typeof__(xmlCreateMemoryParserCtxt) *create;
    __typeof__(xmlCtxtUseOptions) *use_options;
    __typeof__(xmlParseDocument) *parse;
    __typeof__(xmlByteConsumed) *consumed;
    __typeof__(xmlStopParser) *stop;
    __typeof__(xmlFreeParserCtxt) *destroy;
    __typeof__(xmlFreeDoc) *free_document;
} XmlApi;

typedef struct XmlReader {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    XmlApi api;
    xmlParserCtxt *parser;
    uint32_t start; // of what the parser was given
    Tree *root;
    Tree *open[DEEPEST_TREE + 1];
    size_t text_starts[DEEPEST_TREE + 1];
    unsigned depth;
    GString *text; // of the open elements, one after another
    bool failed;
} XmlReader;

static Place here(const XmlReader *reader) {
    const long consumed = reader->api.consumed(reader->parser);
    uint32_t offset = MIN(reader->start + (uint32_t)MAX(consumed, 0), reader->source->length);
    while (((unsigned char)reader->source->text[offset] & 0xC0) == 0x80)
        offset--;
    return (Place){reader->source, offset, 0};
}

static void give_up(XmlReader *reader) {
    reader->failed = true;
    reader->api.stop(reader->parser);
}

static Tree *add_entry(const XmlReader *reader, Tree *parent, const xmlChar *name, Place place) {
    Tree *key = tree_new(reader->arena, TREE_TEXT, place);
    key->text = arena_string(reader->arena, (const char *)name);
    Tree *node = tree_new(reader->arena, TREE_TEXT, place);
    node->key = key;
    if (parent) {
        parent->tag = TREE_MAP;
        parent->items = parent->items ? parent->items : arena_list(reader->arena);
        g_ptr_array_add(parent->items, node);
    }
    return node;
}

// The next quoted value in what is left of a tag, passing over those that declare namespaces.
static Place next_value(Place *rest) {
    const char *text = rest->source->text;
    const char *end = text + rest->offset + rest->length;
    for (const char *at = text + rest->offset; at < end;) {
        const char *open = at + strcspn(at, "\"'");
        const char *close = open < end ? strchr(open + 1, *open) : NULL;
        if (!close || close >= end)
            break;
        *rest = (Place){rest->source, (uint32_t)(close + 1 - text), (uint32_t)(end - close - 1)};
        if (!g_strstr_len(at, open - at, "xmlns"))
            return (Place){rest->source, (uint32_t)(open + 1 - text), (uint32_t)(close - open - 1)};
        at = close + 1;
    }
    return *rest;
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix G_GNUC_UNUSED,
                     const xmlChar *address G_GNUC_UNUSED, int namespace_count G_GNUC_UNUSED,
                     const xmlChar **namespaces G_GNUC_UNUSED, int count, int defaulted G_GNUC_UNUSED,
                     const xmlChar **attributes) {
    XmlReader *reader = data;
    Place tag = here(reader);
    for (; tag.offset && (!tag.length || reader->source->text[tag.offset] != '<'); tag.length++)
        tag.offset--;
    if (reader->failed || !tree_may_nest(reader->depth, tag, reader->diagnostics)) {
        give_up(reader);
        return;
    }
    Tree *element = add_entry(reader, reader->depth ? reader->open[reader->depth - 1] : NULL, name, tag);
    reader->root = reader->root ? reader->root : element;
    reader->text_starts[reader->depth] = reader->text->len;
    reader->open[reader->depth++] = element;
    for (int i = 0; i < count; i++, attributes += ATTRIBUTE_POINTERS)
        add_entry(reader, element, attributes[ATTRIBUTE_NAME], next_value(&tag))->text =
            arena_text(reader->arena, (const char *)attributes[ATTRIBUTE_START],
                       (size_t)(attributes[ATTRIBUTE_END] - attributes[ATTRIBUTE_START]));
}

static void on_end(void *data, const xmlChar *name G_GNUC_UNUSED, const xmlChar *prefix G_GNUC_UNUSED,
                   const xmlChar *address G_GNUC_UNUSED) {
    XmlReader *reader = data;
    if (reader->failed)
        return;
    Tree *element = reader->open[--reader->depth];
    const size_t start = reader->text_starts[reader->depth];
    if (reader->text->len > start) {
        element->text = arena_string(reader->arena, reader->text->str + start);
        element->place.length = MAX(here(reader).offset, element->place.offset) - element->place.offset;
    }
    g_string_truncate(reader->text, start);
}

static void on_text(void *data, const xmlChar *text, int length) {
    g_string_append_len(((XmlReader *)data)->text, (const char *)text, length);
}

static void
on_entity(void *data, const xmlChar *name, int type G_GNUC_UNUSED, const xmlChar *public G_GNUC_UNUSED,
          const xmlChar *system G_GNUC_UNUSED,
          xmlChar *content G_GNUC_UNUSED) { // NOLINT(readability-non-const-parameter): libxml2's type
    XmlReader *reader = data;
    diagnose_error(reader->diagnostics, here(reader),
                   "the file declares the entity '%s', and entities are never expanded; write its text out",
                   (const char *)name);
    give_up(reader);
}

// An undeclared prefix does no harm, as prefixes are dropped.
static void on_error(void *data, xmlError *error) {
    XmlReader *reader = data;
    if (reader->failed || error->domain == XML_FROM_NAMESPACE ||
        (error->level < XML_ERR_ERROR && error->code != XML_WAR_UNDECLARED_ENTITY))
        return;
    g_autofree char *message = g_strdup(error->message ? error->message : "it cannot be read");
    diagnose_error(reader->diagnostics, here(reader), "this is not valid XML: %s", g_strchomp(message));
    reader->failed = true;
}

static bool load_api(XmlApi *api, Place place, Diagnostics *diagnostics) {
    static const char *const NAMES[] = {"xmlCreateMemoryParserCtxt",
                                        "xmlCtxtUseOptions",
                                        "xmlParseDocument",
                                        "xmlByteConsumed",
                                        "xmlStopParser",
                                        "xmlFreeParserCtxt",
                                        "xmlFreeDoc",
                                        NULL};
    g_autofree char *reason = NULL;
    return loader_load(SONAME_XML2, NAMES, api, &reason) ||
           diagnose_error(diagnostics, place, "reading XML needs libxml2; install it (%s)", reason);
}

const Tree *xml_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    g_autoptr(GString) text = g_string_new(NULL);
    XmlReader reader = {arena, source, diagnostics, .start = (uint32_t)strspn(source->text, " \t\n"),
                        .text = text};
    const Place start = {source, 0, 0};
    if (!load_api(&reader.api, start, diagnostics))
        return NULL;
    reader.parser = reader.api.create(source->text + reader.start, (int)(source->length - reader.start));
    if (!reader.parser) {
        diagnose_error(diagnostics, start, "the file is empty");
        return NULL;
    }
    // The text is UTF-8 by now, whatever it declares. No handler below can find an entity, so NOENT replaces
    // only the five that XML has built in, and our own limit on nesting stands in for those that HUGE lifts.
    reader.api.use_options(reader.parser,
                           XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE);
    *reader.parser->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                          .startElementNs = on_start,
                                          .endElementNs = on_end,
                                          .characters = on_text,
                                          .ignorableWhitespace = on_text,
                                          .cdataBlock = on_text,
                                          .entityDecl = on_entity,
                                          .serror = on_error};
    reader.parser->userData = &reader;
    const bool parsed = reader.api.parse(reader.parser) == 0;
    reader.api.free_document(reader.parser->myDoc); // which the parser makes for itself on meeting an entity
    reader.api.destroy(reader.parser);
    if (!reader.failed && !(parsed && reader.root))
        diagnose_error(diagnostics, start, "this is not valid XML");
    return parsed && !reader.failed ? reader.root : NULL;
}
