// The file is one MessagePack array: ["wheeltap", format, version, SHA-256 of the payload, payload].
#include "base/store.h"

#include <errno.h>
#include <fcntl.h>
#include <msgpack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char MAGIC[] = "wheeltap";
enum Field { FIELD_MAGIC, FIELD_FORMAT, FIELD_VERSION, FIELD_CHECKSUM, FIELD_PAYLOAD, FIELD_COUNT };

static int append_bytes(void *buffer, const char *bytes, size_t size) {
    g_string_append_len(buffer, bytes, (gssize)size);
    return 0;
}

static void pack_text(msgpack_packer *packer, const char *text) {
    msgpack_pack_str_with_body(packer, text, strlen(text));
}

static void pack_document(msgpack_packer *packer, json_t *document) {
    size_t index = 0;
    const char *key = NULL;
    json_t *item = NULL;
    switch (json_typeof(document)) {
    case JSON_OBJECT:
        msgpack_pack_map(packer, json_object_size(document));
        json_object_foreach(document, key, item) {
            pack_text(packer, key);
            pack_document(packer, item);
        }
        break;
    case JSON_ARRAY:
        msgpack_pack_array(packer, json_array_size(document));
        json_array_foreach(document, index, item) pack_document(packer, item);
        break;
    case JSON_STRING: pack_text(packer, json_string_value(document)); break;
    case JSON_INTEGER: msgpack_pack_int64(packer, json_integer_value(document)); break;
    case JSON_REAL: msgpack_pack_double(packer, json_real_value(document)); break;
    case JSON_TRUE: msgpack_pack_true(packer); break;
    case JSON_FALSE: msgpack_pack_false(packer); break;
    case JSON_NULL: msgpack_pack_nil(packer); break;
    }
}

static void pack_heading(msgpack_packer *packer, StoreFormat format) {
    msgpack_pack_array(packer, FIELD_COUNT);
    pack_text(packer, MAGIC);
    pack_text(packer, format.name);
}

bool store_write_bytes(const char *path, const void *bytes, size_t size, Diagnostics *diagnostics) {
    g_autoptr(GError) error = NULL;
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return diagnose_error(diagnostics, NOWHERE, "cannot write '%s': it is not a plain file", path);
    g_autofree char *target = realpath(path, NULL); // a link is followed, not replaced
    const GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    return g_file_set_contents_full(target ? target : path, bytes, (gssize)size, flags, 0666, &error) ||
           diagnose_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, error->message);
}

bool store_write_new(const char *path, const char *text, Diagnostics *diagnostics) {
    g_autofree char *draft = g_strdup_printf("%s.%ld", path, (long)getpid());
    if (!store_write_bytes(draft, text, strlen(text), diagnostics))
        return false;
    // Some file systems cannot refuse to replace a file.
    if (!renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_NOREPLACE) ||
        (errno == EINVAL && !g_file_test(path, G_FILE_TEST_EXISTS) && !rename(draft, path)))
        return true;
    diagnose_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, g_strerror(errno));
    (void)unlink(draft);
    return false;
}

static GString *packed_file(StoreFormat format, json_t *document) {
    g_autoptr(GString) payload = g_string_new(NULL);
    GString *file = g_string_new(NULL);
    msgpack_packer packer;
    msgpack_packer_init(&packer, payload, append_bytes);
    pack_document(&packer, document);
    g_autofree char *checksum =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)payload->str, payload->len);
    msgpack_packer_init(&packer, file, append_bytes);
    pack_heading(&packer, format);
    msgpack_pack_unsigned_int(&packer, format.version);
    pack_text(&packer, checksum);
    msgpack_pack_bin_with_body(&packer, payload->str, payload->len);
    return file;
}

bool store_write(const char *path, StoreFormat format, json_t *document, Diagnostics *diagnostics) {
    g_autoptr(GString) file = packed_file(format, document);
    return store_write_bytes(path, file->str, file->len, diagnostics);
}

bool store_write_private(const char *path, StoreFormat format, json_t *document) {
    g_autoptr(GString) file = packed_file(format, document);
    return g_file_set_contents_full(path, file->str, (gssize)file->len, G_FILE_SET_CONTENTS_CONSISTENT, 0600,
                                    NULL);
}

static GString *heading_of(StoreFormat format) {
    GString *heading = g_string_new(NULL);
    msgpack_packer packer;
    msgpack_packer_init(&packer, heading, append_bytes);
    pack_heading(&packer, format);
    return heading;
}

bool store_holds(const char *path, StoreFormat format) {
    // Looking into a pipe would use up its first bytes.
    FILE *stream = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
    if (!stream)
        return false;
    g_autoptr(GString) heading = heading_of(format);
    g_autofree char *start = g_malloc(heading->len);
    const bool same =
        fread(start, 1, heading->len, stream) == heading->len && !memcmp(start, heading->str, heading->len);
    (void)fclose(stream);
    return same;
}

bool store_may_write(const char *path, StoreFormat format, Diagnostics *diagnostics) {
    g_autofree char *folder = g_path_get_dirname(path);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
        return diagnose_error(diagnostics, NOWHERE, "cannot write '%s': there is no folder '%s'", path,
                              folder);
    return !g_file_test(path, G_FILE_TEST_EXISTS) || store_holds(path, format) ||
           diagnose_error(diagnostics, NOWHERE,
                          "'%s' is there already, and is no stored %s; choose another name", path,
                          format.name);
}

static json_t *unpack_document(const msgpack_object *object);

static json_t *unpack_map(const msgpack_object_map *map) {
    json_auto_t *result = json_object();
    for (uint32_t i = 0; i < map->size; i++) {
        const msgpack_object *key = &map->ptr[i].key;
        if (key->type != MSGPACK_OBJECT_STR ||
            json_object_setn_new(result, key->via.str.ptr, key->via.str.size,
                                 unpack_document(&map->ptr[i].val)))
            return NULL;
    }
    return json_incref(result);
}

static json_t *unpack_array(const msgpack_object_array *array) {
    json_auto_t *result = json_array();
    for (uint32_t i = 0; i < array->size; i++)
        if (json_array_append_new(result, unpack_document(&array->ptr[i])))
            return NULL;
    return json_incref(result);
}

static json_t *unpack_document(const msgpack_object *object) {
    switch (object->type) {
    case MSGPACK_OBJECT_MAP: return unpack_map(&object->via.map);
    case MSGPACK_OBJECT_ARRAY: return unpack_array(&object->via.array);
    case MSGPACK_OBJECT_STR:
        return json_stringn(object->via.str.size ? object->via.str.ptr : "", object->via.str.size);
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
    case MSGPACK_OBJECT_NEGATIVE_INTEGER: return json_integer(object->via.i64);
    case MSGPACK_OBJECT_FLOAT64: return json_real(object->via.f64);
    case MSGPACK_OBJECT_BOOLEAN: return json_boolean(object->via.boolean);
    case MSGPACK_OBJECT_NIL: return json_null();
    default: return NULL;
    }
}

static bool unpack_whole(msgpack_unpacked *unpacked, const char *bytes, size_t size) {
    size_t used = 0;
    return msgpack_unpack_next(unpacked, bytes, size, &used) == MSGPACK_UNPACK_SUCCESS && used == size;
}

static json_t *open_payload(const msgpack_object *fields) {
    const msgpack_object_bin *payload = &fields[FIELD_PAYLOAD].via.bin;
    const msgpack_object_str *stated = &fields[FIELD_CHECKSUM].via.str;
    if (fields[FIELD_PAYLOAD].type != MSGPACK_OBJECT_BIN || fields[FIELD_CHECKSUM].type != MSGPACK_OBJECT_STR)
        return NULL;
    g_autofree char *checksum =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)payload->ptr, payload->size);
    if (stated->size != strlen(checksum) || memcmp(stated->ptr, checksum, stated->size) != 0)
        return NULL;
    msgpack_unpacked inner;
    msgpack_unpacked_init(&inner);
    json_t *document =
        unpack_whole(&inner, payload->ptr, payload->size) ? unpack_document(&inner.data) : NULL;
    msgpack_unpacked_destroy(&inner);
    return document;
}

json_t *store_read(FileName file, StoreFormat format, char **sha256, Diagnostics *diagnostics) {
    g_autoptr(GBytes) bytes = source_read_bytes(file, diagnostics);
    if (!bytes)
        return NULL;
    const Source empty = {.path = file.path, .text = ""};
    const Place start = {&empty, 0, 0};
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    g_autoptr(GString) heading = heading_of(format);
    if (size < heading->len || memcmp(data, heading->str, heading->len) != 0) {
        diagnose_error(diagnostics, start, "this is not a stored %s", format.name);
        return NULL;
    }
    msgpack_unpacked outer;
    msgpack_unpacked_init(&outer);
    const msgpack_object *fields = unpack_whole(&outer, data, size) ? outer.data.via.array.ptr : NULL;
    const uint64_t version = fields && fields[FIELD_VERSION].type == MSGPACK_OBJECT_POSITIVE_INTEGER
                                 ? fields[FIELD_VERSION].via.u64
                                 : 0;
    json_t *document = version && version <= format.version ? open_payload(fields) : NULL;
    msgpack_unpacked_destroy(&outer);
    if (version > format.version)
        diagnose_error(diagnostics, start,
                       "this %s has format version %" G_GUINT64_FORMAT
                       ", and this Wheeltap reads up to %u; use a newer Wheeltap",
                       format.name, version, format.version);
    else if (!document)
        diagnose_error(diagnostics, start, "this %s is damaged or cut short; restore it or make it again",
                       format.name);
    else if (sha256)
        *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
    return document;
}
