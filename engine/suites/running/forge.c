#include "engine/suites/running/forge.h"

#include "base/embed.h"

#include <glib/gstdio.h>

EMBED(CONTROLLER_HEADER, "engine/suites/include/wheeltap_controller.h");
EMBED(HOST_HEADER, "engine/suites/include/wheeltap_host.h");
EMBED(CONTROLLER_RUNTIME, "engine/suites/running/runtime.c");

static const char RUNTIME_NAME[] = "wheeltap_runtime.c";

const char *controller_header(void) {
    return CONTROLLER_HEADER;
}

static void remove_folder(void *folder) {
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        (void)g_unlink(path);
    }
    (void)g_rmdir(folder);
    g_free(folder);
}

const char *forge_write(Arena *arena, const Forge *forge, const char *name, const char *text,
                        Diagnostics *diagnostics) {
    g_autoptr(GError) error = NULL;
    const char *path = arena_printf(arena, "%s/%s", forge->folder, name);
    if (g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, &error))
        return path;
    diagnose_error(diagnostics, NOWHERE, "%s", error->message);
    return NULL;
}

const Forge *forge_new(Arena *arena, const GPtrArray *flags, Diagnostics *diagnostics) {
    g_autoptr(GError) error = NULL;
    char *folder = g_dir_make_tmp("wheeltap-XXXXXX", &error);
    if (!folder) {
        diagnose_error(diagnostics, NOWHERE, "%s; set TMPDIR to a folder that you can write", error->message);
        return NULL;
    }
    const Forge *forge =
        arena_copy(arena, &(Forge){arena_adopt(arena, folder, remove_folder), flags}, sizeof *forge);
    return forge_write(arena, forge, "wheeltap_controller.h", CONTROLLER_HEADER, diagnostics) &&
                   forge_write(arena, forge, "wheeltap_host.h", HOST_HEADER, diagnostics) &&
                   forge_write(arena, forge, RUNTIME_NAME, CONTROLLER_RUNTIME, diagnostics)
               ? forge
               : NULL;
}

// -Bsymbolic, or a function of the controller's with the name of one in the C library would call that.
const char *forge_link(Arena *arena, const Forge *forge, const char *name, const GPtrArray *words,
                       Diagnostics *diagnostics) {
    const char *object = arena_printf(arena, "%s/%s.so", forge->folder, name);
    g_auto(GStrv) compiler = NULL;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (g_getenv("CC") && g_shell_parse_argv(g_getenv("CC"), NULL, &compiler, NULL))
        g_strv_builder_addv(builder, (const char **)compiler);
    else
        g_strv_builder_add(builder, "cc");
    g_strv_builder_add_many(builder, "-shared", "-fPIC", "-O1", "-Wl,-z,defs,-z,now,-Bsymbolic", "-I",
                            forge->folder, "-o", object,
                            arena_printf(arena, "%s/%s", forge->folder, RUNTIME_NAME), NULL);
    for (guint i = 0; i < words->len + forge->flags->len; i++)
        g_strv_builder_add(builder, i < words->len ? words->pdata[i] : forge->flags->pdata[i - words->len]);
    g_strv_builder_add(builder, "-lm");
    g_auto(GStrv) command = g_strv_builder_end(builder);
    g_autofree char *said = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, command, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                      &said, &status, &error)) {
        diagnose_error(diagnostics, NOWHERE, "%s; name a C compiler in CC", error->message);
        return NULL;
    }
    if (!status)
        return object;
    diagnose_error(diagnostics, NOWHERE, "the implementation does not compile");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(said), "\n", -1);
    for (char **line = lines; *line; line++)
        diagnose_note(diagnostics, NOWHERE, "%s", *line);
    return NULL;
}
