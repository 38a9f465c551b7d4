// An exclusive lock on a path, held through a file beside it. It ends with its process, however that ends.
#pragma once

#include "base/diagnostics.h"

typedef struct Lock Lock;

// Waits a few seconds for another holder. NULL after an error.
Lock *lock_take(const char *path, Diagnostics *diagnostics);
void lock_release(Lock *lock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lock, lock_release)
