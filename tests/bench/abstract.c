// Streams abstract tests to a controller on a generated station, and then five copies of them, to show that
// memory does not follow their number: bench-abstract TESTS CONTROLLER.c [ROUTES [TABLES]].
#include "engine/cli/arguments.h"
#include "reports/document.h"
#include "tests/bench/cost.h"
#include "tests/bench/require.h"

#include <glib/gstdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { COPIES = 5 };

static void print_run(const json_t *document, Cost cost) {
    struct rusage own, workers;
    getrusage(RUSAGE_SELF, &own);
    getrusage(RUSAGE_CHILDREN, &workers);
    printf("%9" G_GUINT64_FORMAT " %9" G_GUINT64_FORMAT " %8.2fs %9.2fs %6ld MB %6ld MB\n",
           field_count(json_object_get(document, "abstract"), "test_count"), field_count(document, "passed"),
           cost.clock, cost.processor, own.ru_maxrss / 1024, workers.ru_maxrss / 1024);
}

// Each command has a process of its own, so that the peak is its own.
static bool perform(const char *name, char *const *words) {
    (void)fflush(stdout);
    const pid_t child = fork();
    int status = 0;
    if (child)
        return child > 0 && waitpid(child, &status, 0) == child && !status;
    Arena *arena = arena_new();
    Diagnostics *diagnostics = diagnostics_new();
    const Cost start = cost_since((Cost){0});
    const Command *command = command_find(arena, name, diagnostics);
    const Request *request = arguments_read(arena, command, words, diagnostics);
    const Outcome outcome = request ? command->action(arena, request, diagnostics) : (Outcome){0};
    bench_require(outcome.document, diagnostics);
    arena_free(arena);
    if (json_object_get(outcome.document, "abstract"))
        print_run(outcome.document, cost_since(start));
    exit(outcome.finding);
}

// The defines and states must come before the first test.
static bool write_copies(const char *from, const char *to) {
    g_autofree char *text = NULL;
    if (!g_file_get_contents(from, &text, NULL, NULL) || !strstr(text, "\ntest "))
        return false;
    g_autoptr(GString) all = g_string_new(text);
    for (int i = 1; i < COPIES; i++) {
        g_autoptr(GString) copy = g_string_new(strstr(text, "\ntest "));
        g_autofree char *renamed = g_strdup_printf("\ntest copy%d_", i);
        g_string_replace(copy, "\ntest ", renamed, 0);
        g_string_append(all, copy->str);
    }
    return g_file_set_contents(to, all->str, -1, NULL);
}

int main(int count, char **words) {
    g_autofree char *folder = count >= 3 ? g_dir_make_tmp("wheeltap-bench-XXXXXX", NULL) : NULL;
    if (!folder) {
        (void)fputs("usage: bench-abstract TESTS CONTROLLER.c [ROUTES [TABLES]]\n", stderr);
        return 2;
    }
    g_autofree char *station = g_build_filename(folder, "station", NULL);
    g_autofree char *copies = g_build_filename(folder, "copies.tests", NULL);
    printf("%9s %9s %9s %10s %9s %9s\n", "tests", "passed", "clock", "processor", "peak", "children");
    const bool done =
        write_copies(words[1], copies) &&
        perform("station", (char *[]){"--routes", count > 3 ? words[3] : "500", "--tables",
                                      count > 4 ? words[4] : "12", "--output", station, NULL}) &&
        perform("run", (char *[]){"--abstract", words[1], station, "--source", words[2], NULL}) &&
        perform("run", (char *[]){"--abstract", copies, station, "--source", words[2], NULL});
    g_spawn_sync(NULL, (char *[]){"rm", "-rf", folder, NULL}, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL,
                 NULL, NULL, NULL);
    return !done;
}
