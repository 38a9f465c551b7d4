#include "base/source.h"

#include "base/encoding.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { LARGEST_FILE = (1 << 29) - 1, CHUNK = 64 * 1024 };

GBytes *source_read_bytes(FileName file, Diagnostics *diagnostics) {
    FILE *stream = fopen(file.path, "rb");
    int failure = stream ? 0 : errno;
    struct stat status = {0};
    if (stream && !fstat(fileno(stream), &status) && status.st_size > LARGEST_FILE)
        failure = EFBIG;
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
    diagnose_error(diagnostics, file.place, "cannot read '%s': %s", file.path,
                   failure == EFBIG ? "it passes the limit of 512 MB for a file" : g_strerror(failure));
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

const char *source_digest(Arena *arena, GBytes *bytes) {
    return arena_adopt(arena, g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes), g_free);
}

static Place first_foreign_letter(const Source *source) {
    uint32_t offset = 0;
    while (source->text[offset] && (unsigned char)source->text[offset] < 0x80)
        offset++;
    return (Place){source, offset, 0};
}

const Source *source_decode(Arena *arena, const char *path, GBytes *bytes, const char *encoding,
                            Diagnostics *diagnostics) {
    const Decoded decoded = encoding_decode(arena, bytes, encoding);
    if (!decoded.text) {
        const Place start = {source_from_text(arena, path, ""), 0, 0};
        if (decoded.encoding && !decoded.guessed)
            diagnose_error(diagnostics, start, "this file cannot be read as %s; save it as UTF-8 text",
                           decoded.encoding);
        else
            diagnose_error(diagnostics, start, "this is not a text file; save it as UTF-8 text");
        return NULL;
    }
    Source *source = finish(arena, path, decoded.text);
    source->sha256 = source_digest(arena, bytes);
    if (decoded.guessed)
        diagnose_warning(diagnostics, first_foreign_letter(source),
                         "the file is not UTF-8 and is read as %s; if this is wrong, save it as UTF-8 or set "
                         "'encoding' in the project",
                         decoded.encoding);
    return source;
}

const Source *source_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    g_autoptr(GBytes) bytes = source_read_bytes(file, diagnostics);
    return bytes ? source_decode(arena, file.path, bytes, NULL, diagnostics) : NULL;
}
