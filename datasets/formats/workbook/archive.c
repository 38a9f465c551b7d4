#include "datasets/formats/workbook/archive.h"

#include "base/loader.h"
#include "datasets/formats/xml.h"

#include <sonames.h>
#include <string.h>
#include <zip.h>

enum { MOST_MEGABYTES = 128, CHUNK = 64 * 1024 };

typedef struct ZipApi {
    __typeof__(zip_source_buffer_create) *source;
    __typeof__(zip_source_free) *free_source;
    __typeof__(zip_open_from_source) *open;
    __typeof__(zip_name_locate) *locate;
    __typeof__(zip_fopen) *open_part;
    __typeof__(zip_fread) *read;
    __typeof__(zip_fclose) *close_part;
    __typeof__(zip_discard) *discard;
} ZipApi;

struct Archive {
    ZipApi api;
    zip_t *zip;
    Place place;
    Diagnostics *diagnostics;
    size_t expanded; // counted as it is read, since an archive may lie about its sizes
};

static bool load_api(Archive *archive) {
    static const char *const NAMES[] = {"zip_source_buffer_create",
                                        "zip_source_free",
                                        "zip_open_from_source",
                                        "zip_name_locate",
                                        "zip_fopen",
                                        "zip_fread",
                                        "zip_fclose",
                                        "zip_discard",
                                        NULL};
    g_autofree char *reason = NULL;

    return loader_load(SONAME_ZIP, NAMES, &archive->api, &reason) ||
           diagnose_error(archive->diagnostics, archive->place,
                          "reading a workbook needs libzip; install it (%s)", reason);
}

static void close_archive(void *data) {
    const Archive *archive = data;
    archive->api.discard(archive->zip);
}

Archive *archive_open(const Input *input) {
    static const char COMPOUND_FILE[] = "\xD0\xCF\x11\xE0";
    Archive *archive = ARENA_NEW(input->arena, Archive);
    *archive = (Archive){.place = {input->source, 0, 0}, .diagnostics = input->diagnostics};
    if (!load_api(archive))
        return NULL;
    size_t size = 0;
    const void *bytes = g_bytes_get_data(input->bytes, &size);
    zip_source_t *source = size ? archive->api.source(bytes, size, 0, NULL) : NULL;
    archive->zip = source ? archive->api.open(source, ZIP_RDONLY, NULL) : NULL;
    if (archive->zip)
        return arena_adopt(input->arena, archive, close_archive);
    if (source)
        archive->api.free_source(source);
    diagnose_error(
        input->diagnostics, archive->place, "%s",
        size >= strlen(COMPOUND_FILE) && !memcmp(bytes, COMPOUND_FILE, strlen(COMPOUND_FILE))
            ? "this workbook has a password, or the old .xls format; save it as .xlsx without a password"
            : "this is not a workbook, or is cut short; save it again as .xlsx, or give it the ending of its "
              "format");
    return NULL;
}

bool archive_has(const Archive *archive, const char *name) {
    return archive->api.locate(archive->zip, name, ZIP_FL_NOCASE) >= 0;
}

static GBytes *expand(Archive *archive, const char *name) {
    const size_t limit = (size_t)MOST_MEGABYTES << 20;
    zip_file_t *part = archive->api.open_part(archive->zip, name, ZIP_FL_NOCASE);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    zip_int64_t got = part ? 1 : -1;
    while (got > 0 && archive->expanded <= limit) {
        const guint used = bytes->len;
        g_byte_array_set_size(bytes, used + CHUNK);
        got = archive->api.read(part, bytes->data + used, CHUNK);
        g_byte_array_set_size(bytes, used + (guint)MAX(got, 0));
        archive->expanded += bytes->len - used;
    }
    if (part)
        archive->api.close_part(part);
    if (got < 0)
        diagnose_error(archive->diagnostics, archive->place,
                       "the workbook's part '%s' is missing or damaged; save it again", name);
    else if (got)
        diagnose_error(archive->diagnostics, archive->place,
                       "the workbook expands to more than %d MB, which is the limit; save its tables as CSV",
                       MOST_MEGABYTES);
    return got ? NULL : g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

const Tree *archive_part(Archive *archive, Arena *arena, const char *name) {
    g_autoptr(GBytes) bytes = expand(archive, name);
    const char *path = arena_printf(arena, "%s#%s", archive->place.source->path, name);
    const Source *source = bytes ? source_decode(arena, path, bytes, NULL, archive->diagnostics) : NULL;
    return source ? xml_read(arena, source, archive->diagnostics) : NULL;
}
