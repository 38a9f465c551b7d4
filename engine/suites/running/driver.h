// An implementation under test. All of this runs within a worker, which may crash or hang at any point.
#pragma once

#include "engine/suites/running/pool.h"

typedef struct Driver {
    // Returns what `reset` and `step` work on; or NULL, with a reason that needs no freeing.
    void *(*start)(Arena *arena, const void *setting, Pool *pool, const char **reason);
    void (*reset)(void *running);
    // Reads the pool's inputs and writes its outputs. Returns NULL, or why the implementation is gone.
    const char *(*step)(void *running);
    const void *setting;
    bool renewable; // a second `start` in one worker is as good as a new worker
} Driver;

Driver driver_of_library(const char *path);    // a shared object from `forge_link`
Driver driver_of_program(const char *command); // for the shell

// For drivers that load a library themselves: binds the handle that `dlopen` gave, and connects the
// controller.
void *library_start(Arena *arena, void *handle, Pool *pool, const char **reason);
