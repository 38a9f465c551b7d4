#include "engine/scoring/scratch/folder.h"

#include "engine/scoring/scratch/warden.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_RELOCATED = 1 << 26, CHUNK = 1 << 30 };

typedef struct Copier {
    Arena *arena;
    const char *from;
    const char *to;
    bool transplanting;
    const char *failure;
} Copier;

const char *path_within(const char *root, const char *path) {
    const size_t length = strcmp(root, "/") ? strlen(root) : 0;
    if (strncmp(path, root, length) != 0 || (path[length] && path[length] != '/'))
        return NULL;
    return path[length] && path[length + 1] ? path + length + 1 : ".";
}

static bool continues_name(char c) {
    return g_ascii_isalnum(c) || (c && strchr("._-+", c)) || (unsigned char)c >= 0x80;
}

// A mention may follow an option such as -I, but not another folder.
static bool starts_path(const char *text, const char *at) {
    const char *word = at;
    while (word > text && (continues_name(word[-1]) || word[-1] == '/'))
        word--;
    return word == at || (*word == '-' && !memchr(word, '/', (size_t)(at - word)));
}

const char *text_relocated(Arena *arena, const char *text, const char *from, const char *to) {
    g_autoptr(GString) out = g_string_new(NULL);
    const char *rest = text;
    for (const char *at; (at = strstr(rest, from)); rest = at + strlen(from)) {
        g_string_append_len(out, rest, at - rest);
        g_string_append(out, starts_path(text, at) && !continues_name(at[strlen(from)]) ? to : from);
    }
    return arena_printf(arena, "%s%s", out->str, rest);
}

void folder_remove(int parent, const char *name) {
    if (!unlinkat(parent, name, 0) || errno != EISDIR)
        return;
    fchmodat(parent, name, S_IRWXU, 0);
    const int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *entries = folder < 0 ? NULL : fdopendir(folder);
    for (const struct dirent *entry; entries && (entry = readdir(entries));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            folder_remove(folder, entry->d_name);
    if (entries)
        closedir(entries);
    unlinkat(parent, name, AT_REMOVEDIR);
}

// What the user cannot read, their commands cannot read either.
static void fail(Copier *copier, const char *path) {
    if (!copier->failure && !(copier->transplanting && (errno == EACCES || errno == ENOENT)))
        copier->failure = arena_printf(copier->arena, "cannot copy '%s': %s", path, g_strerror(errno));
}

static bool pour(int from, int to) {
    ssize_t count = 1;
    while (count > 0)
        count = sendfile(to, from, NULL, CHUNK);
    return !count;
}

// False if the file is not text.
static bool pour_relocated(Copier *copier, const char *path, int to) {
    g_autofree char *text = NULL;
    size_t size = 0;
    if (!g_file_get_contents(path, &text, &size, NULL) || strlen(text) != size)
        return false;
    g_autoptr(Arena) scratch = arena_new();
    const char *moved = text_relocated(scratch, text, copier->from, copier->to);
    if (write(to, moved, strlen(moved)) != (ssize_t)strlen(moved))
        fail(copier, path);
    return true;
}

static void copy_file(Copier *copier, const char *from, const char *to, const struct stat *status,
                      bool relocated) {
    const int source = open(from, O_RDONLY | O_CLOEXEC);
    const int target = source < 0 ? -1 : open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    const bool fresh = copier->transplanting && g_str_has_suffix(from, ".c");
    relocated &= status->st_size < LONGEST_RELOCATED;
    if (target < 0 || !((relocated && pour_relocated(copier, from, target)) || pour(source, target)) ||
        fchmod(target, status->st_mode & ALLPERMS) ||
        (!fresh && futimens(target, (struct timespec[]){status->st_atim, status->st_mtim})))
        fail(copier, from);
    if (source >= 0)
        close(source);
    if (target >= 0)
        close(target);
}

static void copy_link(Copier *copier, const char *from, const char *to) {
    g_autofree char *target = g_file_read_link(from, NULL);
    if (target && copier->transplanting) {
        g_autofree char *folder = g_path_get_dirname(from);
        g_autofree char *written = g_canonicalize_filename(target, folder);
        g_autofree char *real = realpath(from, NULL);
        const char *inside = path_within(copier->from, real ? real : written);
        g_free(target);
        target = inside ? g_build_filename(copier->to, inside, NULL) : g_strdup(real ? real : written);
    }
    if (!target || symlink(target, to))
        fail(copier, from);
}

static bool alike(const struct stat *a, const struct stat *b) {
    if (S_ISDIR(a->st_mode) || S_ISLNK(a->st_mode))
        return S_ISDIR(a->st_mode) && S_ISDIR(b->st_mode);
    return a->st_mode == b->st_mode && a->st_size == b->st_size && a->st_mtim.tv_sec == b->st_mtim.tv_sec &&
           a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

// Ninja's record of headers is binary, and names the user's files.
static bool is_left_out(const char *name) {
    return !strcmp(name, ".git") || !strcmp(name, ".ninja_deps") || g_str_has_prefix(name, SCRATCH_PREFIX);
}

static void copy(Copier *copier, const char *from, const char *to, bool relocated);

static void copy_entries(Copier *copier, const char *from, const char *to, bool relocated) {
    g_autoptr(GDir) present = g_dir_open(to, 0, NULL);
    for (const char *name; present && (name = g_dir_read_name(present));) {
        g_autofree char *source = g_build_filename(from, name, NULL);
        g_autofree char *target = g_build_filename(to, name, NULL);
        if (lstat(source, &(struct stat){0}))
            folder_remove(AT_FDCWD, target);
    }
    g_autofree char *cache = g_build_filename(from, "CMakeCache.txt", NULL);
    relocated |= copier->transplanting && !access(cache, F_OK);
    g_autoptr(GDir) entries = g_dir_open(from, 0, NULL);
    if (!entries)
        fail(copier, from);
    for (const char *name; entries && !copier->failure && (name = g_dir_read_name(entries));) {
        g_autofree char *source = g_build_filename(from, name, NULL);
        g_autofree char *target = g_build_filename(to, name, NULL);
        if (!copier->transplanting || !is_left_out(name))
            copy(copier, source, target, relocated);
    }
}

static void copy(Copier *copier, const char *from, const char *to, bool relocated) {
    struct stat source;
    struct stat target;
    if (lstat(from, &source)) {
        fail(copier, from);
        return;
    }
    const bool there = !lstat(to, &target);
    const bool kept = there && alike(&source, &target);
    if (there && !kept)
        folder_remove(AT_FDCWD, to);
    if (S_ISDIR(source.st_mode)) {
        const mode_t mode = (source.st_mode & ALLPERMS) | S_IRWXU;
        if ((!kept && mkdir(to, mode)) || ((!kept || (target.st_mode & ALLPERMS) != mode) && chmod(to, mode)))
            fail(copier, from);
        copy_entries(copier, from, to, relocated);
    } else if (S_ISLNK(source.st_mode)) {
        copy_link(copier, from, to);
    } else if (S_ISREG(source.st_mode) && !kept) {
        copy_file(copier, from, to, &source, relocated);
    }
}

const char *folder_mirror(Arena *arena, const char *from, const char *to) {
    Copier copier = {arena, from, to, false, NULL};
    copy(&copier, from, to, false);
    return copier.failure;
}

const char *folder_transplant(Arena *arena, const char *from, const char *to) {
    Copier copier = {arena, from, to, true, NULL};
    folder_remove(AT_FDCWD, to);
    copy(&copier, from, to, false);
    return copier.failure;
}

static bool watch_all(int events, const char *folder) {
    const uint32_t changes = IN_MODIFY | IN_ATTRIB | IN_CLOSE_WRITE | IN_MOVE | IN_CREATE | IN_DELETE;
    DIR *entries = inotify_add_watch(events, folder, changes | IN_DONT_FOLLOW) < 0 ? NULL : opendir(folder);
    bool complete = entries != NULL;
    for (const struct dirent *entry; complete && (entry = readdir(entries));) {
        complete = entry->d_type != DT_UNKNOWN;
        if (entry->d_type == DT_DIR && strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            g_autofree char *path = g_build_filename(folder, entry->d_name, NULL);
            complete = watch_all(events, path);
        }
    }
    if (entries)
        closedir(entries);
    return complete;
}

void lookout_post(Lookout *lookout, const char *folder) {
    if (lookout->events < 0)
        lookout->events = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    lookout->complete = lookout->events >= 0 && watch_all(lookout->events, folder);
    for (char seen[1 << 14]; lookout->events >= 0 && read(lookout->events, seen, sizeof seen) > 0;)
        continue;
}

bool lookout_saw_change(const Lookout *lookout) {
    return !lookout->complete || poll(&(struct pollfd){lookout->events, POLLIN, 0}, 1, 0) != 0;
}

void lookout_clear(Lookout *lookout) {
    if (lookout->events >= 0)
        close(lookout->events);
    *lookout = (Lookout){-1, false};
}
