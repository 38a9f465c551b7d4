// The warden's own process. It is forked while other threads may hold GLib's locks, so it uses only libc.
#pragma once

#include "engine/scoring/scratch/warden.h"

enum { MOST_WORDS = 4096, ORDER_SIZE = 1 << 20, KEPT_OUTPUT = 1 << 24 };

// Memory that both processes share. A byte on the socket hands it from one to the other.
typedef struct Desk {
    Limits limits;
    Finish finish;
    const char *folder;
    const char *words[MOST_WORDS];
    char order[ORDER_SIZE]; // the text of those two
    char output[KEPT_OUTPUT];
} Desk;

// Serves until the socket closes.
G_GNUC_NORETURN void watch_serve(Desk *desk, int socket, const char *folder, const char *temporary);
