#include "base/progress.h"

#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

enum { QUIET_MICROSECONDS = 300000, FRAME_MICROSECONDS = 80000, BAR_CELLS = 30 };

struct Progress {
    GMutex lock;
    const char *label;
    uint64_t total;
    uint64_t done;
    int64_t next_frame;
    bool drawn;
};

Progress *progress_new(const char *label, uint64_t total) {
    if (!total || !isatty(STDERR_FILENO) || !g_strcmp0(g_getenv("TERM"), "dumb"))
        return NULL;
    Progress *progress = g_new(Progress, 1);
    *progress =
        (Progress){.label = label, .total = total, .next_frame = g_get_monotonic_time() + QUIET_MICROSECONDS};
    g_mutex_init(&progress->lock);
    return progress;
}

static void draw(const Progress *progress) {
    const double share = MIN(1.0, (double)progress->done / (double)progress->total);
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "\r%s ", progress->label);
    for (int cell = 0; cell < BAR_CELLS; cell++)
        g_string_append(line, cell < (int)(share * BAR_CELLS) ? "█" : "░");
    (void)fprintf(stderr, "%s %3d%%\033[K", line->str, (int)(share * 100));
}

void progress_advance(Progress *progress, uint64_t amount) {
    if (!progress)
        return;
    g_mutex_lock(&progress->lock);
    progress->done += amount;
    const int64_t now = g_get_monotonic_time();
    if (now >= progress->next_frame) {
        progress->next_frame = now + FRAME_MICROSECONDS;
        progress->drawn = true;
        draw(progress);
    }
    g_mutex_unlock(&progress->lock);
}

void progress_free(Progress *progress) {
    if (!progress)
        return;
    if (progress->drawn)
        (void)fputs("\r\033[K", stderr);
    g_mutex_clear(&progress->lock);
    g_free(progress);
}
