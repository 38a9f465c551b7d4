#include "tests/support/support.h"

#include "engine/cli/arguments.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

static Arena *arena;
static char *folder;

void scratch_enter(void) {
    arena = arena_new();
    folder = arena_adopt(arena, g_dir_make_tmp("wheeltap-test-XXXXXX", NULL), g_free);
    cr_assert(folder && !g_chdir(folder));
    g_autofree char *programs = g_path_get_dirname(PROGRAM);
    g_setenv("PATH", TEXT("%s:%s", programs, g_getenv("PATH")), TRUE);
    g_setenv("XDG_CACHE_HOME", TEXT("%s/.cache", folder), TRUE);
}

void scratch_leave(void) {
    shell(TEXT("chmod -R u+rwx '%s'; rm -rf '%s'", folder, folder));
    arena_free(arena);
}

Arena *scratch_arena(void) {
    return arena;
}

void put_bytes(const char *path, const char *bytes, size_t size) {
    g_autofree char *parent = g_path_get_dirname(path);
    g_mkdir_with_parents(parent, 0700);
    g_autofree char *draft =
        g_strconcat(path, ".draft", NULL); // GLib would wait for the disk to replace a file
    cr_assert(g_file_set_contents_full(draft, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL) &&
              !g_rename(draft, path));
}

void put(const char *path, const char *text) {
    put_bytes(path, text, strlen(text));
}

const char *contents(const char *path) {
    char *text = NULL;
    cr_assert(g_file_get_contents(path, &text, NULL, NULL), "cannot read %s", path);
    return arena_adopt(arena, text, g_free);
}

Result shell(const char *command) {
    char *words[] = {"/bin/bash", "-c", (char *)command, NULL};
    char *out = NULL;
    char *err = NULL;
    int status = 0;
    cr_assert(g_spawn_sync(NULL, words, NULL, 0, NULL, NULL, &out, &err, &status, NULL));
    return (Result){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                    arena_adopt(arena, out, g_free), arena_adopt(arena, err, g_free)};
}

Result wheeltap(const char *arguments) {
    return shell(TEXT("wheeltap %s", arguments));
}

json_t *wheeltap_json(const char *arguments, int status) {
    const Result result = wheeltap(TEXT("%s --format json", arguments));
    cr_assert_eq(result.status, status, "wheeltap %s exits with %d:\n%s", arguments, result.status,
                 result.err);
    json_t *document = json_loads(result.out, 0, NULL);
    cr_assert(document, "not JSON:\n%s", result.out);
    json_object_del(document, "environment");
    return arena_json(arena, document);
}

const char *compact(const json_t *value) {
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    return text ? g_strdelimit(arena_adopt(arena, text, free), "\"", '\'') : "(nothing)";
}

const json_t *find_item(const json_t *list, const char *key, const char *text) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (field_is(json_array_get(list, i), key, text))
            return json_array_get(list, i);
    return NULL;
}

const json_t *find_row(const json_t *rows, const char *column, const char *kind) {
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (field_is(json_array_get(rows, i), "column", column) &&
            field_is(json_array_get(rows, i), "kind", kind))
            return json_array_get(rows, i);
    return NULL;
}

Workspace *open_workspace(const char *arguments, unsigned needs) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    g_auto(GStrv) words = g_strsplit(arguments, " ", -1);
    const Request *request =
        arguments_read(arena, command_find(arena, "rate", diagnostics), words, diagnostics);
    Workspace *workspace = request ? workspace_open(arena, request, needs, diagnostics) : NULL;
    cr_assert(workspace, "%s", diagnostics_text(diagnostics));
    return workspace;
}

void assert_refused(const char *arguments, const char *message) {
    const Result result = wheeltap(arguments);
    cr_assert_eq(result.status, 2, "wheeltap %s exits with %d:\n%s%s", arguments, result.status, result.out,
                 result.err);
    cr_assert_str_empty(result.out);
    assert_has(result.err, message);
}
