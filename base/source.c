#include "base/source.h"

#include <errno.h>
#include <string.h>

enum { LARGEST_FILE = 1 << 30, CHUNK = 64 * 1024 };

GBytes *source_read_bytes(FileName file, Diagnostics *diagnostics) {
    FILE *stream = fopen(file.path, "rb");
    int failure = stream ? 0 : errno;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    while (stream && !failure && !feof(stream)) {
        const guint used = bytes->len;
        g_byte_array_set_size(bytes, used + CHUNK);
        g_byte_array_set_size(bytes, used + (guint)fread(bytes->data + used, 1, CHUNK, stream));
        if (ferror(stream))
            failure = errno;
        else if (bytes->len > LARGEST_FILE)
            failure = EFBIG;
    }
    if (stream)
        (void)fclose(stream);
    if (!failure)
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    diagnose_error(diagnostics, file.place, "cannot read '%s': %s", file.path, g_strerror(failure));
    return NULL;
}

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

static Source *finish(Arena *arena, const char *path, const char *utf8) {
    if (g_str_has_prefix(utf8, "\xEF\xBB\xBF"))
        utf8 += 3;
    g_autofree char *composed = g_str_is_ascii(utf8) ? NULL : g_utf8_normalize(utf8, -1, G_NORMALIZE_NFC);
    char *text = arena_string(arena, composed ? composed : utf8);
    char *out = text;
    for (const char *at = text; *at; at++) {
        const bool dos_end_of_file = *at == '\x1A' && !at[1];
        if (*at != '\r' && !dos_end_of_file)
            *out++ = *at;
        else if (*at == '\r' && at[1] != '\n' && !(at[1] == '\r' && at[2] == '\n'))
            *out++ = '\n';
    }
    *out = '\0';
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.path = arena_string(arena, path), .text = text, .length = (uint32_t)(out - text)};
    return source;
}

const Source *source_from_text(Arena *arena, const char *name, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return finish(arena, name, valid);
}

const Source *source_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    g_autoptr(GBytes) bytes = source_read_bytes(file, diagnostics);
    if (!bytes)
        return NULL;
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    const char *encoding = wide_encoding((const unsigned char *)data, size);
    const bool legacy = !encoding && size && !g_utf8_validate_len(data, size, NULL);
    if (legacy)
        encoding = "WINDOWS-1252";
    size_t length = size;
    g_autofree char *utf8 = encoding ? g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &length, NULL)
                                     : g_strndup(size ? data : "", size);
    if (!utf8 || strlen(utf8) != length) {
        diagnose_error(diagnostics, (Place){source_from_text(arena, file.path, ""), 0, 0},
                       "this is not a text file; save it as UTF-8 text");
        return NULL;
    }
    Source *source = finish(arena, file.path, utf8);
    source->sha256 = arena_adopt(arena, g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes), g_free);
    if (legacy) {
        uint32_t offset = 0;
        while (source->text[offset] && (unsigned char)source->text[offset] < 0x80)
            offset++;
        diagnose_warning(
            diagnostics, (Place){source, offset, 0},
            "the file is not UTF-8 and is read as Windows-1252; save it as UTF-8 if this is wrong");
    }
    return source;
}
