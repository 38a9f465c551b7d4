#include "base/cache.h"

#include "base/arena.h"
#include "base/version.h"

#include <glib/gstdio.h>
#include <stdint.h>
#include <sys/utsname.h>
#include <unistd.h>

enum { MOST_BYTES = 512 << 20 };

bool cache_is_private(const char *path) {
    struct stat status;
    return !lstat(path, &status) && !S_ISLNK(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

char *cache_path(const char *name) {
    const char *chosen = g_getenv("XDG_CACHE_HOME");
    g_autofree char *folder = chosen && g_path_is_absolute(chosen)
                                  ? g_build_filename(chosen, "wheeltap", NULL)
                                  : g_build_filename(g_get_home_dir(), ".cache", "wheeltap", NULL);
    return !g_mkdir_with_parents(folder, 0700) && cache_is_private(folder)
               ? g_build_filename(folder, name, NULL)
               : NULL;
}

char *cache_build_stamp(void) {
    struct utsname host = {0};
    struct stat program = {0};
    (void)uname(&host);
    (void)stat("/proc/self/exe", &program);
    return g_strdup_printf("%s %s %jd %jd", WHEELTAP_VERSION, host.machine, (intmax_t)program.st_size,
                           (intmax_t)program.st_mtime);
}

typedef struct Entry {
    const char *path;
    struct stat status;
} Entry;

static int newest_first(const void *a, const void *b) {
    const time_t left = ((const Entry *)a)->status.st_mtime, right = ((const Entry *)b)->status.st_mtime;
    return (left < right) - (left > right);
}

void cache_trim(void) {
    g_autoptr(Arena) arena = arena_new();
    g_autofree char *folder = cache_path(".");
    g_autoptr(GDir) names = folder ? g_dir_open(folder, 0, NULL) : NULL;
    GArray *entries = arena_vector(arena, sizeof(Entry));
    for (const char *name; names && (name = g_dir_read_name(names));) {
        Entry entry = {.path = arena_printf(arena, "%s/%s", folder, name)};
        if (!lstat(entry.path, &entry.status) && S_ISREG(entry.status.st_mode))
            g_array_append_val(entries, entry);
    }
    g_array_sort(entries, newest_first);
    int64_t bytes = 0;
    for (guint i = 0; i < entries->len; i++) {
        bytes += g_array_index(entries, Entry, i).status.st_size;
        if (i && bytes > MOST_BYTES)
            (void)g_unlink(g_array_index(entries, Entry, i).path);
    }
}
