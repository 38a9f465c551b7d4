#include "base/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ATTEMPTS = 500, PAUSE_MICROSECONDS = 10000 };

struct Lock {
    char *path;
    int descriptor;
};

// A holder removes the file as it leaves, so the one that was opened may no longer be the one at the path.
static bool is_current(const char *path, int descriptor) {
    struct stat opened;
    struct stat named;
    return !fstat(descriptor, &opened) && !stat(path, &named) && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

Lock *lock_take(const char *path, Diagnostics *diagnostics) {
    g_autofree char *target = realpath(path, NULL);
    g_autofree char *name = g_strconcat(target ? target : path, ".lock", NULL);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const int descriptor = open(name, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        const int failure = descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) ? errno : 0;
        if (!failure && is_current(name, descriptor))
            return g_memdup2(&(Lock){g_steal_pointer(&name), descriptor}, sizeof(Lock));
        if (descriptor >= 0)
            close(descriptor);
        if (failure && failure != EWOULDBLOCK) {
            diagnose_error(diagnostics, NOWHERE, "cannot lock '%s': %s", path, g_strerror(failure));
            return NULL;
        }
        g_usleep(PAUSE_MICROSECONDS);
    }
    diagnose_error(diagnostics, NOWHERE, "another process is writing '%s'; nothing was changed, so try again",
                   path);
    return NULL;
}

void lock_release(Lock *lock) {
    (void)unlink(lock->path);
    close(lock->descriptor);
    g_free(lock->path);
    g_free(lock);
}
