#include "base/store.h"
#include "tests/support/support.h"

SUITE(store);

static const StoreFormat FORMAT = {"sample", 2};

static json_t *reread(StoreFormat format, const char *message) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    json_t *document = store_read((FileName){"file", NOWHERE}, format, NULL, diagnostics);
    assert_has(diagnostics_text(diagnostics), message);
    return document;
}

Test(store, gives_back_the_document_or_says_why_not) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    g_autoptr(json_t) document =
        json_loads("{\"a\": [1, -2, 0.5, null, true, \"é\", {}], \"b\": 9007199254740993}", 0, NULL);
    cr_assert(store_write("file", FORMAT, document, diagnostics));
    g_autoptr(json_t) again = reread(FORMAT, "");
    cr_assert(json_equal(document, again));
    cr_assert_null(reread((StoreFormat){"sample", 1}, "newer"));
    cr_assert_null(reread((StoreFormat){"other", 2}, "other"));
    g_autofree char *bytes = NULL;
    size_t size = 0;
    g_file_get_contents("file", &bytes, &size, NULL);
    for (size_t i = 0; i < size; i++) {
        put_bytes("file", bytes, i);
        cr_assert_null(reread(FORMAT, "error"), "cut at %zu", i);
        bytes[i] ^= 0x10;
        put_bytes("file", bytes, size);
        cr_assert_null(reread(FORMAT, "error"), "changed at %zu", i);
        bytes[i] ^= 0x10;
    }
}
