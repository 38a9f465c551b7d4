#include "base/loader.h"

#include <dlfcn.h>
#include <glib.h>
#include <string.h>

// ISO C has no cast from an object pointer to a function pointer.
AnyFunction *loader_function(void *handle, const char *name) {
    const union {
        void *object;
        AnyFunction *function;
    } address = {.object = dlsym(handle, name)};
    return address.function;
}

bool loader_load(const char *library, const char *const *names, void *functions, char **reason) {
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
    bool complete = handle != NULL;
    for (size_t i = 0; complete && names[i]; i++) {
        AnyFunction *function = loader_function(handle, names[i]);
        memcpy((char *)functions + i * sizeof function, (const void *)&function, sizeof function);
        complete = function != NULL;
    }
    if (!complete)
        *reason = g_strdup(dlerror());
    return complete;
}
