#include "engine/scoring/source/clang.h"

#include "base/loader.h"

#include <clang_root.h>

#define CLANG_NAME(name) "clang_" #name,

const Clang *clang_load(Arena *arena, Diagnostics *diagnostics) {
    static const char *const NAMES[] = {CLANG_FUNCTIONS(CLANG_NAME) NULL};
    Clang *clang = ARENA_NEW(arena, Clang);
    g_autofree char *reason = NULL;
    if (loader_load(CLANG_ROOT "/lib/libclang.so.1", NAMES, clang, &reason))
        return clang;
    diagnose_error(diagnostics, NOWHERE, "reading C needs libclang, which scripts/setup installs: %s",
                   reason);
    return NULL;
}

const char *clang_text(Arena *arena, const Clang *clang, CXString string) {
    const char *text = clang->getCString(string);
    const char *copy = arena_string(arena, text ? text : "");
    clang->disposeString(string);
    return copy;
}
