#include "engine/scoring/scratch/stage.h"

#include "engine/scoring/scratch/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct Stage {
    Arena *arena;
    Warden *warden;
    const char *origin;
    const char *now; // holds the copy and the commands' TMPDIR
    const char *folder;
    const char *shelves[SHELF_COUNT];
    Shelf like; // what it was when the lookout was posted
    Lookout lookout;
    const char *failure;
};

static void stage_free(void *data) {
    Stage *stage = data;
    warden_free(stage->warden);
    lookout_clear(&stage->lookout);
    arena_free(stage->arena);
}

static const char *resolved(Arena *arena, const char *path) {
    char *real = realpath(path, NULL);
    return real ? arena_adopt(arena, real, free) : NULL;
}

const char *stage_path(Arena *arena, const char *path) {
    const char *origin = resolved(arena, ".");
    const char *real = resolved(arena, path);
    return origin && real ? path_within(origin, real) : NULL;
}

Stage *stage_new(Arena *arena, Diagnostics *diagnostics) {
    const char *origin = resolved(arena, ".");
    if (!origin || !strcmp(origin, "/")) {
        diagnose_error(diagnostics, NOWHERE,
                       "the current folder cannot be copied; run this in the project's folder");
        return NULL;
    }
    Warden *warden = warden_new(diagnostics);
    if (!warden)
        return NULL;
    Arena *own = arena_new();
    const char *now = arena_adopt(own, g_path_get_dirname(warden_temporary(warden)), g_free);
    const Stage stage = {.arena = own,
                         .warden = warden,
                         .origin = arena_string(own, origin),
                         .now = now,
                         .folder = arena_printf(own, "%s/work", now),
                         .shelves = {arena_printf(own, "%s/base", warden_folder(warden)),
                                     arena_printf(own, "%s/mutant", warden_folder(warden))},
                         .like = SHELF_COUNT,
                         .lookout = {-1, false}};
    return arena_adopt(arena, arena_copy(own, &stage, sizeof stage), stage_free);
}

const char *stage_folder(const Stage *stage) {
    return stage->folder;
}

const char *stage_private(const Stage *stage) {
    return warden_folder(stage->warden);
}

const char *stage_failure(const Stage *stage) {
    return stage->failure;
}

void stage_fail(Stage *stage, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!stage->failure)
        stage->failure = arena_adopt(stage->arena, g_strdup_vprintf(format, arguments), g_free);
    va_end(arguments);
}

void stage_renew(Stage *stage) {
    if (stage->failure)
        return;
    folder_remove(AT_FDCWD, stage->now);
    g_mkdir_with_parents(warden_temporary(stage->warden), 0700);
    stage->like = SHELF_COUNT;
    stage->failure = folder_transplant(stage->arena, stage->origin, stage->folder);
}

void stage_write(Stage *stage, const char *path, const char *text) {
    g_autoptr(GError) error = NULL;
    g_autofree char *whole = g_build_filename(stage->folder, path, NULL);
    if (stage->failure)
        return;
    unlink(whole);
    if (!g_file_set_contents_full(whole, text, -1, G_FILE_SET_CONTENTS_NONE, 0644, &error))
        stage_fail(stage, "%s", error->message);
}

static int64_t file_clock(const Stage *stage) {
    struct stat status;
    const char *folder = stage_private(stage);
    return utimensat(AT_FDCWD, folder, NULL, 0) || stat(folder, &status)
               ? -1
               : status.st_mtim.tv_sec * 1000000000 + status.st_mtim.tv_nsec;
}

// Files are dated in ticks. Whatever is written after this must be newer than all that was kept, or neither
// make nor `stage_restore` would notice it.
static void await_tick(const Stage *stage) {
    const int64_t then = file_clock(stage);
    while (then >= 0 && file_clock(stage) == then)
        g_usleep(500);
}

static void mirror(Stage *stage, const char *from, const char *to, Shelf shelf) {
    if (!stage->failure)
        stage->failure = folder_mirror(stage->arena, from, to);
    stage->like = shelf;
    lookout_post(&stage->lookout, stage->now);
}

void stage_keep(Stage *stage, Shelf shelf) {
    mirror(stage, stage->now, stage->shelves[shelf], shelf);
    await_tick(stage);
}

void stage_restore(Stage *stage, Shelf shelf) {
    if (stage->like != shelf || lookout_saw_change(&stage->lookout))
        mirror(stage, stage->shelves[shelf], stage->now, shelf);
}

Finish stage_run(Stage *stage, const char *command, Limits limits) {
    if (stage->failure)
        return (Finish){.end = END_LOST, .output = ""};
    const ArenaMark mark = arena_mark(stage->arena);
    const Finish finish =
        warden_shell(stage->warden, stage->folder,
                     text_relocated(stage->arena, command, stage->origin, stage->folder), limits);
    arena_release(stage->arena, mark);
    if (finish.end == END_LOST)
        stage_fail(stage, "'%s' %s", command, finish_text(stage->arena, &finish));
    return finish;
}
