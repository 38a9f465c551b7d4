#include "base/version.h"
#include "engine/cli/arguments.h"
#include "engine/cli/help.h"
#include "engine/cli/shards.h"
#include "engine/cli/watch.h"
#include "engine/describe.h"
#include "engine/runs.h"
#include "engine/workspace.h"
#include "reports/document.h"

#include <errno.h>
#include <malloc.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef enum Status { STATUS_DONE, STATUS_FINDING, STATUS_BAD_INPUT, STATUS_INTERNAL } Status;

enum { HEAP_STEP = 16 << 20 };

static bool asks_for_help(const char *word) {
    return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static Render *renderer_for(const Request *request, const char *command, Diagnostics *diagnostics) {
    Render *render = renderer_find(request->format, command);
    if (!render)
        diagnose_error(diagnostics, NOWHERE, "%s has no format '%s'; see wheeltap %s --help", command,
                       request->format, command);
    return render;
}

// Nobody should wait for a result that cannot be delivered.
static bool can_deliver(Arena *arena, const Command *command, const Request *request,
                        Diagnostics *diagnostics) {
    const bool knows_formats = !(command->groups & (GROUP_REPORT | GROUP_MERGE | GROUP_GENERATE));
    if (request->shards)
        return renderer_for(request, "shard", diagnostics) && shard_may_store(arena, request, diagnostics);
    return (!knows_formats || renderer_for(request, command->name, diagnostics)) &&
           (!request->save || run_may_store(request->save, diagnostics));
}

// `inputs` gets those of the run, if it gives a result.
static Status perform(const Command *command, const Request *request, GString *out, json_t **inputs,
                      Diagnostics *diagnostics) {
    const int64_t start = g_get_monotonic_time();
    g_autoptr(Arena) arena = arena_new();
    if (!can_deliver(arena, command, request, diagnostics))
        return STATUS_BAD_INPUT;
    const Outcome outcome = command->action(arena, request, diagnostics);
    g_autoptr(json_t) document = outcome.document;
    if (json_is_null(document))
        return STATUS_DONE;
    const bool wrote_files =
        (command->groups & GROUP_GENERATE) && !renderer_find(request->format, command->name);
    Render *render = !document     ? NULL
                     : wrote_files ? renderer_find("text", command->name)
                                   : renderer_for(request, field_text(document, "command"), diagnostics);
    if (!render)
        return diagnostics_internal(diagnostics) ? STATUS_INTERNAL : STATUS_BAD_INPUT;
    if (!(command->groups & GROUP_REPORT))
        json_object_update_new(document_environment(document),
                               json_pack("{s:o, s:f}", "jobs", json_count(request->jobs), "seconds",
                                         (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC));
    if (request->shards && !shard_store(arena, command, request, document, diagnostics))
        return STATUS_BAD_INPUT;
    View view = view_of_terminal(STDOUT_FILENO);
    view.each = request->each;
    view.by_rule = request->by_rule;
    render(document, &view, out);
    json_decref(*inputs);
    *inputs = json_incref(json_object_get(document, "inputs"));
    if (request->save && !request->shards && !run_store(request->save, document, diagnostics))
        return STATUS_BAD_INPUT;
    return outcome.finding ? STATUS_FINDING : STATUS_DONE;
}

static bool print(GString *out, Diagnostics *diagnostics) {
    diagnostics_flush(diagnostics, stderr);
    const bool written =
        fwrite(out->str, 1, out->len, stdout) == out->len && !fflush(stdout) && !ferror(stdout);
    if (!written) {
        diagnose_error(diagnostics, NOWHERE, "cannot write the result: %s", g_strerror(errno));
        diagnostics_flush(diagnostics, stderr);
    }
    g_string_truncate(out, 0);
    return written;
}

static Status watch(const Command *command, const Request *request, GString *out) {
    g_autoptr(json_t) inputs = NULL;
    for (;;) {
        g_autoptr(Diagnostics) diagnostics = diagnostics_new();
        const Status status = perform(command, request, out, &inputs, diagnostics);
        if (view_of_terminal(STDERR_FILENO).colour && isatty(STDOUT_FILENO))
            (void)fputs("\033[H\033[2J", stderr);
        if (!print(out, diagnostics))
            return STATUS_BAD_INPUT;
        (void)fputs("\nWatching for changes; Ctrl-C ends it.\n", stderr);
        watch_inputs(request, inputs, status >= STATUS_BAD_INPUT);
    }
}

static Status run(Arena *arena, const Command *command, char *const *words, GString *out,
                  Diagnostics *diagnostics) {
    const Request *request = arguments_read(arena, command, words, diagnostics);
    g_autoptr(json_t) inputs = NULL;
    return !request         ? STATUS_BAD_INPUT
           : request->watch ? watch(command, request, out)
                            : perform(command, request, out, &inputs, diagnostics);
}

static Status dispatch(Arena *arena, char *const *words, GString *out, Diagnostics *diagnostics) {
    const View view = view_of_terminal(STDOUT_FILENO);
    if (!*words) {
        diagnose_error(diagnostics, NOWHERE, "name a command, as in wheeltap rate; see wheeltap --help");
        return STATUS_BAD_INPUT;
    }
    if (!strcmp(*words, "--version")) {
        g_string_append(out, "wheeltap " WHEELTAP_VERSION "\n");
        return STATUS_DONE;
    }
    if (!strcmp(*words, "--man-page") || !strcmp(*words, "--bash-completion")) {
        (strcmp(*words, "--man-page") ? help_completion : help_manual)(out);
        return STATUS_DONE;
    }
    bool help = asks_for_help(*words) || !strcmp(*words, "help");
    words += help;
    if (!*words) {
        help_overview(&view, out);
        return STATUS_DONE;
    }
    const Command *command = command_find(arena, *words++, diagnostics);
    if (!command)
        return STATUS_BAD_INPUT;
    for (char *const *word = words; *word && strcmp(*word, "--") != 0; word++)
        help |= asks_for_help(*word);
    if (help)
        help_command(command, &view, out);
    return help ? STATUS_DONE : run(arena, command, words, out, diagnostics);
}

// Arenas come and go, and the heap would otherwise grow and shrink with each. Its first step gets large
// pages, as faults on small ones are much of a short run.
static void prepare_heap(void) {
    (void)mallopt(M_TOP_PAD, HEAP_STEP);
    (void)mallopt(M_MMAP_THRESHOLD, HEAP_STEP);
    (void)mallopt(M_TRIM_THRESHOLD, 2 * HEAP_STEP);
    g_autofree char *start = g_malloc(HEAP_STEP / 2);
    const uintptr_t aligned = (uintptr_t)start & ~((uintptr_t)getpagesize() - 1);
    (void)madvise((void *)aligned, HEAP_STEP, MADV_HUGEPAGE);
}

int main(int count, char **words) {
    prepare_heap();
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    g_autoptr(GString) out = g_string_new(NULL);
    const Status status = dispatch(arena, words + (count > 0), out, diagnostics);
    return (int)(print(out, diagnostics) ? status : STATUS_BAD_INPUT);
}
