// Runs a job in a child process that is watched, so that its crash or hang is only an outcome. The child
// leads a process group, which is killed afterwards. Any thread may use this.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

// Zeroed memory that workers share with their parent, until the arena is freed.
void *worker_share(Arena *arena, size_t size);

typedef struct Worker {
    void (*job)(void *data);
    void *data;
    const volatile uint64_t *pulse; // shared; the job has hung once this stands still for `patience`
    double patience;                // in seconds
    uint64_t memory;                // that it may take beyond its parent's, in MB; 0 for no limit
    bool silent;                    // what it prints is dropped, and not sent to standard error
} Worker;

typedef enum Ending { ENDING_RETURNED, ENDING_DIED, ENDING_HUNG, ENDING_UNSTARTED } Ending;

// `status` gets that of `waitpid`.
Ending worker_run(const Worker *worker, int *status);
const char *worker_death_text(Arena *arena, int status); // "it crashed (Segmentation fault)"
