#include "datasets/formats/json.h"

#include "base/text.h"
#include "datasets/tables/number.h"

#include <string.h>

typedef struct JsonReader {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    const char *at;
} JsonReader;

static Place place_from(const JsonReader *reader, const char *start) {
    return (Place){reader->source, (uint32_t)(start - reader->source->text), (uint32_t)(reader->at - start)};
}

static Tree *expected(const JsonReader *reader, const char *what) {
    diagnose_error(reader->diagnostics, place_from(reader, reader->at),
                   "this is not valid JSON: expected %s%s", what, *reader->at ? "" : ", but the file ends");
    return NULL;
}

// Returns the character that follows.
static char skip_blanks(JsonReader *reader) {
    for (;;) {
        const char *close = strncmp(reader->at, "/*", 2) ? NULL : strstr(reader->at + 2, "*/");
        if (close)
            reader->at = close + 2;
        else if (!strncmp(reader->at, "//", 2))
            reader->at += strcspn(reader->at, "\n");
        else if (text_is_blank(g_utf8_get_char(reader->at)))
            reader->at = g_utf8_next_char(reader->at);
        else
            return *reader->at;
    }
}

// The code of `\uXXXX`, or 0.
static gunichar code_unit(const char *at) {
    gunichar code = 0;
    if (strncmp(at, "\\u", 2) != 0)
        return 0;
    for (int i = 2; i < 6; i++) {
        if (!g_ascii_isxdigit(at[i]))
            return 0;
        code = code * 16 + (gunichar)g_ascii_xdigit_value(at[i]);
    }
    return code;
}

static bool read_escape(JsonReader *reader, GString *text) {
    static const char LETTERS[] = "\"\\/bfnrt";
    static const char MEANINGS[] = "\"\\/\b\f\n\r\t";
    const char *letter = reader->at[1] ? strchr(LETTERS, reader->at[1]) : NULL;
    if (letter) {
        g_string_append_c(text, MEANINGS[letter - LETTERS]);
        reader->at += 2;
        return true;
    }
    gunichar code = code_unit(reader->at);
    const gunichar low = (code & 0xFC00) == 0xD800 ? code_unit(reader->at + 6) : 0;
    const bool paired = (low & 0xFC00) == 0xDC00;
    if (paired)
        code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
    if (!code || !g_unichar_validate(code))
        return expected(reader, "an escape such as \\\\, \\n or \\u00e9") != NULL;
    g_string_append_unichar(text, code);
    reader->at += paired ? 12 : 6;
    return true;
}

static Tree *read_string(JsonReader *reader) {
    const char *start = reader->at++;
    g_autoptr(GString) text = g_string_new(NULL);
    while (*reader->at != '"') {
        if (!*reader->at || *reader->at == '\n')
            return expected(reader, "the '\"' that ends this string");
        if (*reader->at != '\\')
            g_string_append_c(text, *reader->at++);
        else if (!read_escape(reader, text))
            return NULL;
    }
    reader->at++;
    Tree *node = tree_new(reader->arena, TREE_TEXT, place_from(reader, start));
    node->text = arena_text(reader->arena, text->str, text->len);
    return node;
}

static Tree *read_word(JsonReader *reader) {
    const char *start = reader->at;
    size_t length = 0;
    while (g_ascii_isalnum(start[length]) || (start[length] && strchr("+-.", start[length])))
        length++;
    const char *word = arena_text(reader->arena, start, length);
    const char *number = number_without_exponent(reader->arena, word);
    if (!number && !g_strv_contains((const char *const[]){"true", "false", "null", NULL}, word))
        return expected(reader, "a value; text goes in double quotes");
    reader->at += length;
    Tree *node = tree_new(reader->arena, TREE_TEXT, place_from(reader, start));
    node->text = number ? number : word;
    node->is_null = !strcmp(word, "null");
    return node;
}

static const Tree *read_key(JsonReader *reader, GHashTable *keys) {
    const Tree *key =
        *reader->at == '"' ? read_string(reader) : expected(reader, "a name in double quotes, or '}'");
    if (!key)
        return NULL;
    if (!g_hash_table_add(keys, (void *)key->text)) {
        diagnose_error(reader->diagnostics, key->place, "'%s' is given twice; keep one", key->text);
        return NULL;
    }
    if (skip_blanks(reader) != ':')
        return expected(reader, "':'");
    reader->at++;
    return key;
}

static Tree *read_value(JsonReader *reader, unsigned depth) {
    const char first = skip_blanks(reader);
    if (!tree_may_nest(depth, place_from(reader, reader->at), reader->diagnostics))
        return NULL;
    if (first != '[' && first != '{')
        return first == '"' ? read_string(reader) : read_word(reader);
    const char close = first == '[' ? ']' : '}';
    const char *start = reader->at++;
    Tree *node = tree_new(reader->arena, first == '[' ? TREE_LIST : TREE_MAP, place_from(reader, start));
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    while (skip_blanks(reader) != close) {
        const Tree *key = node->tag == TREE_MAP ? read_key(reader, keys) : NULL;
        Tree *item = key || node->tag == TREE_LIST ? read_value(reader, depth + 1) : NULL;
        if (!item)
            return NULL;
        item->key = key;
        g_ptr_array_add(node->items, item);
        if (skip_blanks(reader) == ',')
            reader->at++;
        else if (*reader->at != close)
            return expected(reader, close == ']' ? "',' or ']'" : "',' or '}'");
    }
    reader->at++;
    return node;
}

const Tree *json_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    JsonReader reader = {arena, source, diagnostics, source->text};
    Tree *values = tree_new(arena, TREE_LIST, (Place){source, 0, 0});
    do {
        Tree *value = read_value(&reader, 0);
        if (!value)
            return NULL;
        g_ptr_array_add(values->items, value);
    } while (skip_blanks(&reader) == '{');
    if (*reader.at)
        return expected(&reader, "the end of the file");
    return tree_count(values) == 1 ? tree_item(values, 0) : values;
}
