#include "engine/scoring/scratch/watch.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { QUOTED_LINES = 12, QUOTED_WIDTH = 300, NOT_FOUND = 127 };

struct Warden {
    char *folder;
    char *temporary;
    Desk *desk;
    int socket;
    pid_t pid;
};

static bool start(Warden *warden) {
    int ends[2];
    warden->desk =
        mmap(NULL, sizeof(Desk), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (warden->desk == MAP_FAILED || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
        return false;
    warden->pid = fork();
    if (!warden->pid)
        watch_serve(warden->desk, ends[1], warden->folder, warden->temporary);
    close(ends[1]);
    warden->socket = ends[0];
    return warden->pid > 0 && !g_mkdir_with_parents(warden->temporary, 0700);
}

Warden *warden_new(Diagnostics *diagnostics) {
    g_autoptr(GError) error = NULL;
    g_autofree char *made = g_dir_make_tmp(SCRATCH_PREFIX "XXXXXX", &error);
    char *folder = made ? realpath(made, NULL) : NULL;
    if (!folder) {
        diagnose_error(diagnostics, NOWHERE, "%s; set TMPDIR to a folder that you can write",
                       error ? error->message : g_strerror(errno));
        return NULL;
    }
    Warden *warden = g_new(Warden, 1);
    *warden = (Warden){.folder = folder, .temporary = g_strconcat(folder, "/now/tmp", NULL), .socket = -1};
    if (start(warden))
        return warden;
    diagnose_error(diagnostics, NOWHERE, "cannot start a process: %s; try fewer --jobs", g_strerror(errno));
    warden_free(warden);
    return NULL;
}

void warden_free(Warden *warden) {
    if (!warden)
        return;
    if (warden->socket >= 0) {
        shutdown(warden->socket, SHUT_RDWR);
        close(warden->socket);
    }
    if (warden->pid > 0)
        TEMP_FAILURE_RETRY(waitpid(warden->pid, NULL, 0));
    else
        rmdir(warden->folder);
    if (warden->desk != MAP_FAILED)
        munmap(warden->desk, sizeof(Desk));
    free(warden->folder);
    g_free(warden->temporary);
    g_free(warden);
}

const char *warden_folder(const Warden *warden) {
    return warden->folder;
}

const char *warden_temporary(const Warden *warden) {
    return warden->temporary;
}

// NULL if there is no room.
static const char *write_down(Desk *desk, size_t *used, const char *text) {
    const size_t size = strlen(text) + 1;
    *used += size;
    return *used <= ORDER_SIZE ? memcpy(desk->order + *used - size, text, size) : NULL;
}

Finish warden_run(Warden *warden, const char *folder, const char *const *words, Limits limits) {
    const Finish lost = {.end = END_LOST, .output = ""};
    Desk *desk = warden->desk;
    size_t used = 0;
    size_t count = 0;
    desk->folder = write_down(desk, &used, folder);
    for (; words[count] && count + 1 < MOST_WORDS; count++)
        desk->words[count] = write_down(desk, &used, words[count]);
    desk->words[count] = NULL;
    desk->limits = limits;
    desk->finish = (Finish){.end = END_LOST, .output = desk->output};
    desk->output[0] = '\0';
    char byte = 0;
    if (words[count] || used > ORDER_SIZE || send(warden->socket, &byte, 1, MSG_NOSIGNAL) != 1 ||
        TEMP_FAILURE_RETRY(read(warden->socket, &byte, 1)) != 1)
        return lost;
    return desk->finish;
}

// Starting a shell takes as long as a small test does, so a path with plain arguments goes without.
Finish warden_shell(Warden *warden, const char *folder, const char *command, Limits limits) {
    static const char PLAIN[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS " ./_-";
    if (!command[strspn(command, PLAIN)] && command[strcspn(command, " /")] == '/' &&
        !strstr(command, "  ") && !g_str_has_suffix(command, " ")) {
        g_auto(GStrv) words = g_strsplit(command, " ", -1);
        const Finish finish = warden_run(warden, folder, (const char *const *)words, limits);
        if (finish.code != NOT_FOUND || finish.seconds > 0)
            return finish;
    }
    return warden_run(warden, folder, (const char *const[]){"/bin/sh", "-c", "--", command, NULL}, limits);
}

const char *finish_text(Arena *arena, const Finish *finish) {
    switch (finish->end) {
    case END_EXITED: return arena_printf(arena, "exits with %d", finish->code);
    case END_SIGNALLED:
        return arena_printf(arena, "ends by signal %d (%s)", finish->code, g_strsignal(finish->code));
    case END_CLOCK: return "passes the clock limit, which --timeout sets";
    case END_MEMORY: return "passes the memory limit, which --memory sets";
    case END_OUTPUT: return "prints without end";
    default: return "cannot be run, as the process that watches over it has failed";
    }
}

void finish_quote(const Finish *finish, Diagnostics *diagnostics) {
    g_autofree char *text = g_strchomp(g_utf8_make_valid(finish->output, -1));
    const char *start = strchr(text, '\0');
    for (unsigned lines = 0; start > text && (lines += start[-1] == '\n') < QUOTED_LINES;)
        start--;
    g_auto(GStrv) lines = g_strsplit(start, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *shown = g_utf8_substring(*line, 0, MIN(g_utf8_strlen(*line, -1), QUOTED_WIDTH));
        diagnose_note(diagnostics, NOWHERE, "%s", shown);
    }
}
