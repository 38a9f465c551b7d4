#include "engine/suites/running/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

// An implementation that calls `exit(0)` has not returned.
enum { RETURNED = 113, WATCH_MILLISECONDS = 20, MEGABYTE = 1 << 20 };

typedef struct Mapped {
    void *start;
    size_t size;
} Mapped;

static void unmap(void *data) {
    Mapped *mapped = data;
    (void)munmap(mapped->start, mapped->size);
    g_free(mapped);
}

void *worker_share(Arena *arena, size_t size) {
    const Mapped mapped = {
        mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0),
        size + 1};
    if (mapped.start == MAP_FAILED)
        g_error("cannot map %zu bytes", size);
    arena_adopt(arena, g_memdup2(&mapped, sizeof mapped), unmap);
    return mapped.start;
}

static void limit_memory(uint64_t megabytes) {
    char pages[64] = {0};
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0 || read(file, pages, sizeof pages - 1) <= 0)
        return;
    close(file);
    const rlim_t most = g_ascii_strtoull(pages, NULL, 10) * (rlim_t)getpagesize() + megabytes * MEGABYTE;
    (void)setrlimit(RLIMIT_AS, &(struct rlimit){most, most});
}

static _Noreturn void work(const Worker *worker) {
    (void)setpgid(0, 0);
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)signal(SIGTTOU, SIG_IGN);
    if (worker->memory)
        limit_memory(worker->memory);
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    (void)dup2(nothing, STDIN_FILENO);
    if (worker->silent)
        (void)dup2(nothing, STDERR_FILENO);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    worker->job(worker->data);
    (void)fflush(stdout);
    _exit(RETURNED);
}

// It is not reaped, so that its group keeps its number until that is killed.
static bool has_ended(pid_t child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) ? errno != EINTR : info.si_pid != 0;
}

// Patience is counted in waits, so a stop of the whole job, as by Ctrl-Z, uses none of it.
static bool outlasts_patience(const Worker *worker, pid_t child) {
    struct pollfd end = {(int)syscall(SYS_pidfd_open, child, 0), POLLIN, 0};
    const int wait = end.fd < 0 ? 1 : WATCH_MILLISECONDS;
    uint64_t pulse = *worker->pulse;
    double still = 0;
    while (still < worker->patience && !has_ended(child)) {
        const bool waited = !poll(&end, 1, wait);
        still = pulse != *worker->pulse ? 0 : still + waited * wait / 1000.0;
        pulse = *worker->pulse;
    }
    if (end.fd >= 0)
        close(end.fd);
    return !has_ended(child);
}

Ending worker_run(const Worker *worker, int *status) {
    const pid_t child = fork();
    if (child < 0)
        return ENDING_UNSTARTED;
    if (!child)
        work(worker);
    (void)setpgid(child, child);
    const bool hung = outlasts_patience(worker, child);
    (void)kill(-child, SIGKILL);
    (void)kill(child, SIGKILL);
    while (waitpid(child, status, 0) < 0 && errno == EINTR)
        continue;
    return hung                                                     ? ENDING_HUNG
           : WIFEXITED(*status) && WEXITSTATUS(*status) == RETURNED ? ENDING_RETURNED
                                                                    : ENDING_DIED;
}

const char *worker_death_text(Arena *arena, int status) {
    return WIFSIGNALED(status) ? arena_printf(arena, "it crashed (%s)", g_strsignal(WTERMSIG(status)))
                               : arena_printf(arena, "it exited with %d", WEXITSTATUS(status));
}
