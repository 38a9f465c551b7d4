// A controller that was compiled into a shared object, with our header or with fsmlib-cpp's three functions.
#include "base/loader.h"
#include "engine/suites/running/driver.h"

#include <dlfcn.h>

typedef struct Library {
    WheeltapHost host;
    AnyFunction *reset;
    AnyFunction *step;
    const char *(*sut)(const char *input);
} Library;

void *library_start(Arena *arena, void *handle, Pool *pool, const char **reason) {
    if (!handle) {
        *reason = dlerror();
        return NULL;
    }
    Library *library = ARENA_NEW(arena, Library);
    *library = (Library){pool_host(pool), loader_function(handle, "controller_reset"),
                         loader_function(handle, "controller_step"), NULL};
    *(WheeltapHost *)dlsym(handle, "wheeltap_host") = library->host;
    AnyFunction *connect = loader_function(handle, "controller_connect");
    if (!library->step && pool->suite->symbolic) {
        library->sut = (const char *(*)(const char *))loader_function(handle, "sut");
        library->reset = loader_function(handle, "sut_reset");
        connect = loader_function(handle, "sut_init");
    }
    if (!library->reset || !(library->step || library->sut)) {
        *reason = pool->suite->symbolic
                      ? "it must define controller_reset and controller_step, or sut_reset and sut"
                      : "it must define controller_reset and controller_step";
        return NULL;
    }
    if (connect)
        connect();
    *reason = pool->misuse;
    return pool->misuse ? NULL : library;
}

static void unload(void *handle) {
    (void)dlclose(handle);
}

// The library goes with the arena, so a later start in the same worker finds its data as new.
static void *start(Arena *arena, const void *path, Pool *pool, const char **reason) {
    if (dlopen(path, RTLD_NOW | RTLD_NOLOAD)) {
        *reason = "it cannot be loaded afresh";
        return NULL;
    }
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    return library_start(arena, handle ? arena_adopt(arena, handle, unload) : NULL, pool, reason);
}

static void reset(void *running) {
    ((const Library *)running)->reset();
}

static const char *step(void *running) {
    const Library *library = running;
    Pool *pool = library->host.pool;
    if (library->step)
        library->step();
    else
        library->host.write_text(pool, pool_output_port(pool, 0),
                                 library->sut(library->host.read_text(pool, pool_input_port(0))));
    return NULL;
}

Driver driver_of_library(const char *path) {
    return (Driver){start, reset, step, .setting = path};
}
