#include "engine/scoring/scratch/watch.h"

#include "engine/scoring/scratch/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHANNEL = 3, TICK_MILLISECONDS = 50, MOST_KIN = 8192, NOT_FOUND = 127, CHUNK = 1 << 16 };

typedef struct Watch {
    Desk *desk;
    int signals;
    bool dismissed;
    pid_t child;
    int output; // -1 once it is closed
} Watch;

typedef struct Kin {
    pid_t pids[MOST_KIN]; // the first is the warden
    size_t count;
    uint64_t resident;
} Kin;

static bool kin_has(const Kin *kin, long pid) {
    for (size_t i = 0; i < kin->count; i++)
        if (kin->pids[i] == pid)
            return true;
    return false;
}

// A field of /proc/PID/stat after the name and the state, numbered as in proc(5).
static long stat_field(const char *line, int number) {
    const char *at = strrchr(line, ')');
    for (int field = 2; at && field < number; field++)
        at = strchr(at + 1, ' ');
    return at ? strtol(at, NULL, 10) : 0;
}

static void consider(Kin *kin, int processes, const char *name) {
    enum { PARENT = 4, RESIDENT = 24 };
    const long pid = strtol(name, NULL, 10);
    char line[1024] = "";
    if (pid <= 0 || kin->count == MOST_KIN || kin_has(kin, pid))
        return;
    (void)snprintf(line, sizeof line, "%ld/stat", pid);
    const int file = openat(processes, line, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    if (read(file, line, sizeof line - 1) > 0 && kin_has(kin, stat_field(line, PARENT))) {
        kin->pids[kin->count++] = (pid_t)pid;
        kin->resident += (uint64_t)stat_field(line, RESIDENT) * (uint64_t)getpagesize();
    }
    close(file);
}

static void find_descendants(Kin *kin) {
    *kin = (Kin){.pids = {getpid()}, .count = 1};
    DIR *processes = opendir("/proc");
    for (size_t known = 0; processes && known < kin->count; rewinddir(processes)) {
        known = kin->count;
        for (const struct dirent *entry; (entry = readdir(processes));)
            consider(kin, dirfd(processes), entry->d_name);
    }
    if (processes)
        closedir(processes);
}

// Orphans become the warden's children, so nothing is left once it has none.
static void end_descendants(void) {
    for (pid_t ended; (ended = waitpid(-1, NULL, WNOHANG)) >= 0;) {
        if (ended)
            continue;
        Kin kin;
        find_descendants(&kin);
        bool any = false;
        for (size_t i = 1; i < kin.count; i++)
            any |= !kill(kin.pids[i], SIGKILL);
        if (!any)
            return;
        usleep(200);
    }
}

static int spawn(Watch *watch, int output) {
    const Desk *desk = watch->desk;
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawn_file_actions_addchdir_np(&actions, desk->folder);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    setenv("PWD", desk->folder, true);
    const int error = posix_spawnp(&watch->child, desk->words[0], &actions, &attributes,
                                   (char *const *)desk->words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static bool take_output(Watch *watch) {
    Desk *desk = watch->desk;
    char dropped[CHUNK];
    const bool kept = desk->finish.printed + CHUNK < KEPT_OUTPUT;
    char *to = kept ? desk->output + desk->finish.printed : dropped;
    const ssize_t count = watch->output < 0 ? -1 : read(watch->output, to, CHUNK);
    if (count > 0 && kept)
        to[count] = '\0';
    desk->finish.printed += (uint64_t)MAX(count, 0);
    if (!count) {
        close(watch->output);
        watch->output = -1;
    }
    return count > 0;
}

static void take_signals(Watch *watch) {
    for (struct signalfd_siginfo signal; read(watch->signals, &signal, sizeof signal) > 0;)
        watch->dismissed |= signal.ssi_signo != SIGCHLD;
}

// The child is left unreaped, so that the number of its group cannot be anyone else's yet.
static bool has_ended(const Watch *watch) {
    siginfo_t info = {0};
    if (waitid(P_PID, (id_t)watch->child, &info, WEXITED | WNOHANG | WNOWAIT) || !info.si_pid)
        return false;
    watch->desk->finish.code = info.si_status;
    watch->desk->finish.end = info.si_code == CLD_EXITED ? END_EXITED : END_SIGNALLED;
    return true;
}

static End follow(Watch *watch) {
    const Limits limits = watch->desk->limits;
    Finish *finish = &watch->desk->finish;
    const int64_t start = g_get_monotonic_time();
    for (double weighed = 0; !watch->dismissed;) {
        struct pollfd events[] = {
            {watch->output, POLLIN, 0}, {watch->signals, POLLIN, 0}, {CHANNEL, POLLIN, 0}};
        poll(events, G_N_ELEMENTS(events), TICK_MILLISECONDS);
        finish->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
        watch->dismissed = events[2].revents != 0;
        if (events[0].revents)
            take_output(watch);
        if (events[1].revents)
            take_signals(watch);
        if (limits.output && finish->printed > limits.output)
            return END_OUTPUT;
        if (has_ended(watch))
            return finish->end;
        if (limits.seconds > 0 && finish->seconds > limits.seconds)
            return END_CLOCK;
        // A limit on address space would refuse what sanitisers reserve and never touch.
        if (limits.memory && finish->seconds > weighed + TICK_MILLISECONDS / 1000.0) {
            Kin kin;
            find_descendants(&kin);
            weighed = finish->seconds;
            if (kin.resident > limits.memory)
                return END_MEMORY;
        }
    }
    return END_LOST;
}

static void set_limit(int resource, rlim_t value) {
    struct rlimit limit;
    if (!getrlimit((__rlimit_resource_t)resource, &limit))
        setrlimit((__rlimit_resource_t)resource,
                  &(struct rlimit){MIN(value, limit.rlim_max), limit.rlim_max});
}

static void obey(Watch *watch) {
    Desk *desk = watch->desk;
    int ends[2];
    if (pipe2(ends, O_CLOEXEC))
        return;
    set_limit(RLIMIT_FSIZE, desk->limits.memory ? desk->limits.memory : RLIM_INFINITY);
    const int error = spawn(watch, ends[1]);
    close(ends[1]);
    watch->output = ends[0];
    fcntl(watch->output, F_SETFL, O_NONBLOCK);
    if (error) {
        desk->finish.end = error == EAGAIN || error == ENOMEM ? END_LOST : END_EXITED;
        desk->finish.code = NOT_FOUND;
        (void)snprintf(desk->output, KEPT_OUTPUT, "%s: %s", desk->words[0], strerror(error));
    } else {
        desk->finish.end = follow(watch);
        kill(-watch->child, SIGKILL);
        end_descendants();
    }
    while (take_output(watch))
        continue;
    if (watch->output >= 0)
        close(watch->output);
}

static int withdraw(int socket) {
    sigset_t signals;
    setsid();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    // A mutant that reads stray memory should find the same there each time.
    personality((unsigned long)personality(0xffffffff) | ADDR_NO_RANDOMIZE);
    set_limit(RLIMIT_CORE, 0);
    dup2(socket, CHANNEL);
    fcntl(CHANNEL, F_SETFD, FD_CLOEXEC);
    const int nothing = open("/dev/null", O_RDWR);
    for (int stream = 0; stream < CHANNEL; stream++)
        dup2(nothing, stream);
    closefrom(CHANNEL + 1);
    (void)signal(SIGCHLD, SIG_DFL);
    sigemptyset(&signals);
    const int heeded[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < G_N_ELEMENTS(heeded); i++)
        sigaddset(&signals, heeded[i]);
    sigprocmask(SIG_SETMASK, &signals, NULL);
    return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

void watch_serve(Desk *desk, int socket, const char *folder, const char *temporary) {
    Watch watch = {.desk = desk, .signals = withdraw(socket)};
    setenv("TMPDIR", temporary, true);
    for (char byte = 0; !watch.dismissed && read(CHANNEL, &byte, 1) == 1;) {
        obey(&watch);
        send(CHANNEL, &byte, 1, MSG_NOSIGNAL);
    }
    folder_remove(AT_FDCWD, folder);
    _exit(0);
}
