#include "tests/fuzz/readers.h"
#include "tests/support/support.h"

SUITE(fuzz);

// Seeds, and each input that once crashed a reader.
Test(fuzz, no_kept_input_crashes_its_reader) {
    g_auto(GStrv) paths =
        g_strsplit(shell("cd " ROOT "/tests/data/fuzz && printf '%s\\n' */* | head -c -1").out, "\n", -1);
    cr_assert_geq(g_strv_length(paths), 20);
    for (char **path = paths; *path; path++) {
        g_autofree char *bytes = NULL, *reader = g_path_get_dirname(*path);
        size_t size = 0;
        cr_assert(g_file_get_contents(TEXT(ROOT "/tests/data/fuzz/%s", *path), &bytes, &size, NULL));
        cr_assert(fuzz_read(reader, (const uint8_t *)bytes, size), "%s", *path);
    }
}
