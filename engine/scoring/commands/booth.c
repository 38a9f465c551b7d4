#include "engine/scoring/commands/booth.h"

#include "base/embed.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

EMBED(SWITCH_RUNTIME, "engine/scoring/commands/runtime.c");

G_STATIC_ASSERT(offsetof(Board, attached) == 16 && offsetof(Board, sites) == 24);

enum { MOST_BUILD_OUTPUT = 1 << 30 };

typedef struct Mapping {
    void *address;
    size_t size;
} Mapping;

static size_t board_size(const Brief *brief) {
    return sizeof(Board) + 2 * (size_t)code_sites(brief->code);
}

static void unmap(void *data) {
    munmap(((Mapping *)data)->address, ((Mapping *)data)->size);
    g_free(data);
}

Booth *booth_new(Arena *arena, const Brief *brief, Diagnostics *diagnostics) {
    Stage *stage = stage_new(arena, diagnostics);
    if (!stage)
        return NULL;
    const char *path = arena_printf(arena, "%s/board", stage_private(stage));
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    Mapping mapping = {MAP_FAILED, board_size(brief)};
    if (file >= 0 && !ftruncate(file, (off_t)mapping.size))
        mapping.address = mmap(NULL, mapping.size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (mapping.address == MAP_FAILED)
        diagnose_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, g_strerror(errno));
    if (file >= 0)
        close(file);
    if (mapping.address == MAP_FAILED)
        return NULL;
    arena_adopt(arena, g_memdup2(&mapping, sizeof mapping), unmap);
    g_autofree char *escaped = g_strescape(path, NULL);
    const Booth booth = {
        brief, stage, mapping.address,
        arena_printf(
            arena,
            "#ifndef WHEELTAP_BOARD\n#define WHEELTAP_BOARD \"%s\"\n#define WHEELTAP_SITES %uUL\n#endif\n%s",
            escaped, code_sites(brief->code), SWITCH_RUNTIME)};
    return arena_copy(arena, &booth, sizeof booth);
}

// For a strict build the text goes in a header beside the file, as only a header can turn all warnings off.
void booth_write_instrumented(const Booth *booth, uint32_t file, const char *text) {
    g_autoptr(Arena) arena = arena_new();
    const char *path = booth->brief->paths[file];
    if (!booth->brief->strict) {
        stage_write(booth->stage, path, arena_printf(arena, "%s%s", booth->runtime, text));
        return;
    }
    const char *header = arena_printf(arena, "%s.wheeltap", path);
    g_autofree char *name = g_strescape(path, NULL);
    stage_write(
        booth->stage, header,
        arena_printf(arena, "#pragma GCC system_header\n%s#line 1 \"%s\"\n%s", booth->runtime, name, text));
    stage_write(booth->stage, path,
                arena_printf(arena, "#include \"%s/%s\"\n", stage_folder(booth->stage), header));
}

void booth_write_switched(const Booth *booth, const char *preface) {
    const Brief *brief = booth->brief;
    stage_renew(booth->stage);
    for (uint32_t file = 0; file < code_files(brief->code); file++) {
        g_autoptr(Arena) arena = arena_new();
        booth_write_instrumented(
            booth, file,
            arena_printf(arena, "%s%s", preface, code_switched(arena, brief->code, file, brief->off)));
    }
}

void booth_prepare(const Booth *booth, const Choices *choices, uint64_t steps) {
    memset(booth->board, 0, board_size(booth->brief));
    booth->board->limit = steps;
    for (uint32_t i = 0; choices && i < choices->count; i++)
        booth->board->sites[choices->items[i].site] = choices->items[i].variant;
}

Finish booth_build(const Booth *booth, const char *preface, double seconds) {
    const char *build = booth->brief->request->build;
    g_autofree char *command = g_strconcat(preface, build, NULL);
    booth_prepare(booth, NULL, UINT64_MAX);
    return build ? stage_run(booth->stage, command, (Limits){.seconds = seconds, .output = MOST_BUILD_OUTPUT})
                 : (Finish){.end = END_EXITED, .output = ""};
}
