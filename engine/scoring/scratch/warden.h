// Runs commands that cannot be trusted to end, one at a time, and owns a scratch folder.
//
// The warden is a process of its own, which adopts whatever a command leaves running and ends it. It outlives
// a Wheeltap that is killed just long enough to do so, and to remove the folder.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

#define SCRATCH_PREFIX "wheeltap-scratch-"

// 0 is no limit.
typedef struct Limits {
    double seconds;
    uint64_t memory; // resident bytes of all its processes; also the size of any file that it writes
    uint64_t output;
} Limits;

typedef enum End { END_EXITED, END_SIGNALLED, END_CLOCK, END_MEMORY, END_OUTPUT, END_LOST } End;

typedef struct Finish {
    End end;  // END_LOST is the warden's failure, and says nothing of the command
    int code; // the exit status or the signal
    double seconds;
    uint64_t printed;
    const char *output; // the start of both streams; lasts until the next command
} Finish;

typedef struct Warden Warden;

Warden *warden_new(Diagnostics *diagnostics); // NULL after an error
void warden_free(Warden *warden);
const char *warden_folder(const Warden *warden);
// The commands' TMPDIR. It has a parent to itself within the folder, for whatever else they may write.
const char *warden_temporary(const Warden *warden);

// The words end with NULL. One thread at a time may call these.
Finish warden_run(Warden *warden, const char *folder, const char *const *words, Limits limits);
Finish warden_shell(Warden *warden, const char *folder, const char *command, Limits limits);

static inline bool finish_is_success(const Finish *finish) {
    return finish->end == END_EXITED && !finish->code;
}

const char *finish_text(Arena *arena, const Finish *finish);       // "exits with 1"
void finish_quote(const Finish *finish, Diagnostics *diagnostics); // its last lines, as notes
