// The folder for what can be made again: compiled code, and results that are worth keeping. Only the user can
// write it, and removing it loses nothing but time.
#pragma once

#include <stdbool.h>

// For the caller to free. NULL where there is no folder that is safe to load from.
char *cache_path(const char *name);
bool cache_is_private(const char *path);
// Tells this build of the program from any other, as two of one version need not share their structures.
char *cache_build_stamp(void);
// Removes the entries that were written longest ago, until the rest fit in 512 MB.
void cache_trim(void);
