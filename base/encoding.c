#include "base/encoding.h"

#include "base/loader.h"

#include <sonames.h>
#include <string.h>
#include <uchardet.h>

static const char WESTERN[] = "Windows-1252";

enum { LONGEST_DECLARATION = 200, TELLING_LETTERS = 40, TELLING_RUN = 4 };

typedef struct Detector {
    __typeof__(uchardet_new) *create;
    __typeof__(uchardet_handle_data) *feed;
    __typeof__(uchardet_data_end) *finish;
    __typeof__(uchardet_get_charset) *charset;
    __typeof__(uchardet_delete) *destroy;
} Detector;

// NULL for UTF-8 and anything else without a sign of wide characters.
static const char *wide_encoding(const unsigned char *bytes, size_t size) {
    if (size < 2)
        return NULL;
    if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
        return "UTF-32";
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static const char *converted(Arena *arena, const char *data, size_t size, const char *encoding) {
    size_t length = 0;
    size_t used = 0;
    g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", encoding, &used, &length, NULL);
    return text && used == size && strlen(text) == length ? arena_text(arena, text, length) : NULL;
}

// What an XML declaration names, unless that is Unicode, which these bytes are not.
static const char *declared_encoding(Arena *arena, const char *data, size_t size) {
    g_autofree char *start = g_strndup(data, MIN(size, LONGEST_DECLARATION));
    g_autoptr(GRegex) declaration = g_regex_new("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf)([\\w.-]+)",
                                                G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(declaration, start, 0, &match)
               ? arena_adopt(arena, g_match_info_fetch(match, 1), g_free)
               : NULL;
}

// UTF-8 into which an editor has put single Western letters. NULL for anything else.
static const char *mended(Arena *arena, const char *data, size_t size) {
    g_autoptr(GString) text = g_string_new(NULL);
    const char *end = data + size;
    bool any_utf8 = false;
    for (const char *stray = NULL; data < end; data = stray + 1) {
        g_utf8_validate_len(data, (size_t)(end - data), &stray);
        for (const char *at = data; at < stray; at++)
            any_utf8 |= (unsigned char)*at >= 0x80;
        g_string_append_len(text, data, stray - data);
        if (stray == end)
            break;
        const bool alone = (stray == data || (unsigned char)stray[-1] < 0x80) &&
                           (stray + 1 == end || (unsigned char)stray[1] < 0x80);
        const char *letter = alone ? converted(arena, stray, 1, WESTERN) : NULL;
        if (!letter)
            return NULL;
        g_string_append(text, letter);
    }
    return any_utf8 ? arena_string(arena, text->str) : NULL;
}

// A few accents among ASCII tell a detector nothing, and it then answers at random.
static bool tells_its_script(const char *data, size_t size) {
    size_t letters = 0;
    size_t run = 0;
    for (size_t i = 0; i < size && run < TELLING_RUN; i++) {
        run = (unsigned char)data[i] >= 0x80 ? run + 1 : 0;
        letters += run > 0;
    }
    return run >= TELLING_RUN || letters >= TELLING_LETTERS;
}

// NULL if uchardet is missing or has no answer. Windows writes supersets of the encodings that it names.
static const char *detected_encoding(Arena *arena, const char *data, size_t size) {
    static const char *const NAMES[] = {"uchardet_new",         "uchardet_handle_data", "uchardet_data_end",
                                        "uchardet_get_charset", "uchardet_delete",      NULL};
    static const char *const SUPERSETS[][2] = {{"ISO-8859-1", WESTERN},
                                               {"ISO-8859-15", WESTERN},
                                               {"WINDOWS-1252", WESTERN},
                                               {"SHIFT_JIS", "CP932"},
                                               {"EUC-KR", "CP949"}};
    Detector api;
    g_autofree char *reason = NULL;
    if (!loader_load(SONAME_UCHARDET, NAMES, &api, &reason))
        return NULL;
    uchardet_t detector = api.create();
    api.feed(detector, data, size);
    api.finish(detector);
    const char *name = arena_string(arena, api.charset(detector));
    api.destroy(detector);
    for (size_t i = 0; i < G_N_ELEMENTS(SUPERSETS); i++)
        if (!strcmp(name, SUPERSETS[i][0]))
            return SUPERSETS[i][1];
    return *name ? name : NULL;
}

static Decoded guess(Arena *arena, const char *data, size_t size) {
    const char *text = mended(arena, data, size);
    if (text)
        return (Decoded){text, "UTF-8 with stray letters of Windows-1252", true};
    const char *western = converted(arena, data, size, WESTERN);
    const char *detected =
        !western || tells_its_script(data, size) ? detected_encoding(arena, data, size) : NULL;
    text = detected ? converted(arena, data, size, detected) : NULL;
    return text ? (Decoded){text, detected, true} : (Decoded){western, WESTERN, true};
}

Decoded encoding_decode(Arena *arena, GBytes *bytes, const char *legacy) {
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (!size)
        return (Decoded){.text = ""};
    const char *encoding = wide_encoding((const unsigned char *)data, size);
    if (encoding)
        return (Decoded){.text = converted(arena, data, size, encoding)};
    if (g_utf8_validate_len(data, size, NULL))
        return (Decoded){.text = arena_text(arena, data, size)};
    if (memchr(data, 0, size))
        return (Decoded){0};
    encoding = declared_encoding(arena, data, size);
    encoding = encoding ? encoding : legacy;
    return encoding ? (Decoded){converted(arena, data, size, encoding), encoding, false}
                    : guess(arena, data, size);
}

bool encoding_is_known(const char *name) {
    g_autofree char *nothing = g_convert("", 0, "UTF-8", name, NULL, NULL, NULL);
    return nothing != NULL;
}
