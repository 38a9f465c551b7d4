// libFuzzer's way in. WHEELTAP_READER names the reader.
#include "tests/fuzz/readers.h"

#include <glib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *reader = g_getenv("WHEELTAP_READER");
    if (!reader || !fuzz_read(reader, bytes, size))
        g_error("WHEELTAP_READER names no reader");
    return 0;
}
