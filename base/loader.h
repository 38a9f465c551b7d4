// Loads a heavy library when a command first needs it, so that other commands start without it. It stays
// loaded, as such libraries leave state behind that unloading would strand.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef void AnyFunction(void);

// NULL if the loaded object has no such function.
AnyFunction *loader_function(void *handle, const char *name);
// Fills a structure of function pointers, one for each of the names, which end with NULL. On failure sets
// `reason`, for the caller to g_free.
bool loader_load(const char *library, const char *const *names, void *functions, char **reason);
