#include "engine/scoring/commands/survey.h"

#include "base/source.h"
#include "engine/describe.h"
#include "engine/scoring/scratch/stage.h"
#include "reports/document.h"

#include <glib/gstdio.h>

enum { PATIENT_SECONDS = 600, MEGABYTE = 1 << 20, MOST_OUTPUT = 1 << 30 };

Limits survey_limits(const Request *request) {
    return (Limits){request->timeout ? (double)request->timeout : PATIENT_SECONDS, request->memory * MEGABYTE,
                    MOST_OUTPUT};
}

static const char *quoted(Arena *arena, const char *text) {
    return arena_adopt(arena, g_shell_quote(text), g_free);
}

// A stand-in on the PATH notes the folder and the words of each call, and hands it on.
static void plant_listener(Arena *arena, const char *folder, const char *name) {
    g_autofree char *real = g_find_program_in_path(name);
    if (real)
        g_file_set_contents_full(
            arena_printf(arena, "%s/%s", folder, name),
            arena_printf(
                arena,
                "#!/bin/sh\nprintf '%%s\\0' \"$(pwd -P)\" %s \"$@\" >%s/$$.call\nPATH=%s exec %s \"$@\"\n",
                quoted(arena, name), quoted(arena, folder), quoted(arena, g_getenv("PATH")),
                quoted(arena, real)),
            -1, G_FILE_SET_CONTENTS_NONE, 0700, NULL);
}

// Returns what to put before a command so that it finds them.
static const char *plant_listeners(Arena *arena, const char *folder) {
    if (!g_getenv("PATH") || g_mkdir(folder, 0700))
        return "";
    g_auto(GStrv) places = g_strsplit(g_getenv("PATH"), ":", -1);
    for (char **place = places; *place; place++) {
        g_autoptr(GDir) programs = g_path_is_absolute(*place) ? g_dir_open(*place, 0, NULL) : NULL;
        for (const char *name; programs && (name = g_dir_read_name(programs));)
            if (names_compiler(name))
                plant_listener(arena, folder, name);
    }
    return arena_printf(arena, "PATH=%s:$PATH; ", quoted(arena, folder));
}

static int by_text(const void *a, const void *b) {
    return g_bytes_compare(*(GBytes *const *)a, *(GBytes *const *)b);
}

static void add_entries(json_t *commands, GBytes *call) {
    size_t size = 0;
    const char *folder = g_bytes_get_data(call, &size);
    g_autoptr(json_t) words = json_array();
    // CMake tries the compiler out on files of its own.
    if (!size || strstr(folder, "/CMakeFiles/"))
        return;
    for (const char *word = strchr(folder, '\0') + 1; word < folder + size; word = strchr(word, '\0') + 1) {
        json_array_append_new(words, json_text(word));
        if (g_str_has_suffix(word, ".c"))
            json_array_append_new(commands, json_pack("{s:o, s:o, s:O}", "directory", json_text(folder),
                                                      "file", json_text(word), "arguments", words));
    }
}

static json_t *calls_heard(const char *folder) {
    g_autoptr(GPtrArray) calls = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        char *bytes = NULL;
        size_t size = 0;
        if (g_str_has_suffix(name, ".call") && g_file_get_contents(path, &bytes, &size, NULL))
            g_ptr_array_add(calls, g_bytes_new_take(bytes, size));
    }
    g_ptr_array_sort(calls, by_text);
    json_t *commands = json_array();
    for (guint i = 0; i < calls->len; i++)
        add_entries(commands, calls->pdata[i]);
    return commands;
}

// How far the build and the tests got: the last command that ran.
typedef struct Attempt {
    const char *what;
    const char *command;
    Finish finish;
    double build_seconds;
} Attempt;

static Attempt run_commands(Arena *arena, Stage *stage, const Request *request, const char *prefix) {
    Attempt attempt = {.what = "build", .command = request->build};
    stage_renew(stage);
    if (request->build)
        attempt.finish = stage_run(stage, arena_printf(arena, "%s%s", prefix, request->build),
                                   (Limits){.output = MOST_OUTPUT});
    attempt.build_seconds = attempt.finish.seconds;
    for (guint i = 0; i < request->tests->len && finish_is_success(&attempt.finish); i++) {
        if (i)
            stage_restore(stage, SHELF_BASE);
        else if (request->tests->len > 1)
            stage_keep(stage, SHELF_BASE);
        attempt.what = "test";
        attempt.command = request->tests->pdata[i];
        attempt.finish =
            stage_run(stage, arena_printf(arena, "%s%s", prefix, attempt.command), survey_limits(request));
    }
    return attempt;
}

static bool succeeded(Arena *arena, const Stage *stage, const Attempt *attempt, Diagnostics *diagnostics) {
    if (stage_failure(stage))
        return diagnose_error(diagnostics, NOWHERE, "%s", stage_failure(stage));
    if (finish_is_success(&attempt->finish))
        return true;
    diagnose_error(diagnostics, NOWHERE,
                   "the %s fails on the unmutated source, so there is nothing to score: '%s' %s",
                   attempt->what, attempt->command, finish_text(arena, &attempt->finish));
    finish_quote(&attempt->finish, diagnostics);
    diagnose_note(
        diagnostics, NOWHERE,
        "commands run in a copy of the current folder, and each test starts from it as the build left it");
    return false;
}

// A tool that looks for the compiler's files beside the `gcc` on the PATH, as libgccjit does, fails among the
// stand-ins. They take the blame only if it fails twice with them and passes twice without.
static Attempt run_listening(Arena *arena, Stage *stage, const Request *request, const char *listening) {
    Attempt first = run_commands(arena, stage, request, listening);
    if (first.finish.end != END_EXITED || !first.finish.code || !*listening)
        return first;
    first.finish.output = arena_string(arena, first.finish.output);
    const Attempt plain = run_commands(arena, stage, request, "");
    if (!finish_is_success(&plain.finish))
        return plain;
    const Attempt again = run_commands(arena, stage, request, listening);
    return finish_is_success(&again.finish) ? first : run_commands(arena, stage, request, "");
}

static bool sources_are_inside(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    for (guint i = 0; i < request->sources->len; i++) {
        const char *path = request->sources->pdata[i];
        g_autoptr(GBytes) bytes = source_read_bytes((FileName){path, NOWHERE}, diagnostics);
        if (!bytes)
            return false;
        if (!stage_path(arena, path))
            return diagnose_error(diagnostics, NOWHERE,
                                  "'%s' is outside the current folder, which is all that is copied; run this "
                                  "in a folder that holds it",
                                  path);
    }
    return true;
}

const BuildSurvey *survey_take(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Stage *stage = sources_are_inside(arena, request, diagnostics) ? stage_new(arena, diagnostics) : NULL;
    if (!stage)
        return NULL;
    BuildSurvey *survey = ARENA_NEW(arena, BuildSurvey);
    const char *listeners = arena_printf(arena, "%s/compilers", stage_private(stage));
    const Attempt attempt = run_listening(arena, stage, request, plant_listeners(arena, listeners));
    if (!succeeded(arena, stage, &attempt, diagnostics))
        return NULL;
    survey->build_seconds = attempt.build_seconds;
    survey->build = (Build){stage_folder(stage), arena_json(arena, calls_heard(listeners))};
    return survey;
}
