// A progress bar on standard error, drawn only on a terminal and only once work has lasted a moment.
// Any thread may advance it. NULL is a bar that shows nothing.
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct Progress Progress;

Progress *progress_new(const char *label, uint64_t total); // keeps the label
void progress_advance(Progress *progress, uint64_t amount);
void progress_free(Progress *progress); // and erases it
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Progress, progress_free)
