// Has libclang parse each file as it is on disk, and keeps the sites.
#include "base/source.h"
#include "engine/scoring/source/finder.h"
#include "engine/scoring/source/flags.h"

#include <string.h>
#include <sys/stat.h>

// Diagnostics step through text as UTF-8, and a file in a legacy code page may end within what looks like a
// character.
enum { PADDING = 8, MOST_ERRORS = 5 };

static const Source *read_bytes(Arena *arena, const char *path, Diagnostics *diagnostics) {
    g_autoptr(GBytes) bytes = source_read_bytes((FileName){path, NOWHERE}, diagnostics);
    if (!bytes)
        return NULL;
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    char *text = arena_zero(arena, size + PADDING);
    if (size)
        memcpy(text, data, size);
    const Source source = {
        path, text, (uint32_t)size,
        .sha256 = arena_adopt(arena, g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes), g_free)};
    if (strlen(text) == size)
        return arena_copy(arena, &source, sizeof source);
    diagnose_error(diagnostics, (Place){source_from_text(arena, path, ""), 0, 0},
                   "this file has zero bytes, as UTF-16 and binary files do; save it as UTF-8 text");
    return NULL;
}

static bool report_errors(const Reading *reading) {
    const Clang *clang = reading->clang;
    unsigned errors = 0;
    for (unsigned i = 0; i < clang->getNumDiagnostics(reading->unit) && errors < MOST_ERRORS; i++) {
        CXDiagnostic diagnostic = clang->getDiagnostic(reading->unit, i);
        Place place = {.source = reading->source};
        if (clang->getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error) {
            const bool here =
                location_offset(reading, clang->getDiagnosticLocation(diagnostic), &place.offset);
            const CXString message =
                here ? clang->getDiagnosticSpelling(diagnostic)
                     : clang->formatDiagnostic(diagnostic, CXDiagnostic_DisplaySourceLocation |
                                                               CXDiagnostic_DisplayColumn);
            diagnose_error(reading->diagnostics, here ? place : NOWHERE, "%s",
                           clang_text(reading->scratch, clang, message));
            errors++;
        }
        clang->disposeDiagnostic(diagnostic);
    }
    if (errors)
        diagnose_note(reading->diagnostics, NOWHERE,
                      "if '%s' needs include paths or macros, give them with --cflag or --compile-commands",
                      reading->source->path);
    return !errors;
}

static bool parse(Reading *reading, CXIndex index, const CodeFile *file) {
    const Clang *clang = reading->clang;
    const Source *source = file->source;
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_ptr_array_add(words, "-xc");
    g_ptr_array_add(words,
                    "-Wno-everything"); // unlike -w, also those that are errors to clang and not to GCC
    for (const char *const *flag = file_recipe(file, 0)->flags; *flag; flag++)
        g_ptr_array_add(words, (void *)*flag);
    const char *path =
        *source->path == '-' ? arena_printf(reading->scratch, "./%s", source->path) : source->path;
    struct CXUnsavedFile contents = {path, source->text, source->length};
    if (clang->parseTranslationUnit2(index, path, (const char *const *)words->pdata, (int)words->len,
                                     &contents, 1, CXTranslationUnit_DetailedPreprocessingRecord,
                                     &reading->unit))
        return diagnose_error(reading->diagnostics, NOWHERE,
                              "libclang cannot read '%s'; check the flags given with --cflag", source->path);
    reading->handle = clang->getFile(reading->unit, path);
    const bool sound = report_errors(reading);
    if (sound) {
        tokens_read(reading);
        find_sites(reading);
    }
    clang->disposeTranslationUnit(reading->unit);
    return sound;
}

static bool is_read_already(const Code *code, const char *path) {
    struct stat own;
    struct stat other;
    for (uint32_t i = 0; i < code->files->len && !stat(path, &own); i++)
        if (!stat(code_source(code, i)->path, &other) && own.st_dev == other.st_dev &&
            own.st_ino == other.st_ino)
            return true;
    return false;
}

static Code *code_new(Arena *arena) {
    const Code code = {.files = arena_vector(arena, sizeof(CodeFile)),
                       .sites = arena_vector(arena, sizeof(CodeSite)),
                       .blocks = arena_vector(arena, sizeof(Block)),
                       .holders = arena_vector(arena, sizeof(uint32_t)),
                       .omissions = arena_vector(arena, sizeof(Omission)),
                       .proofs = proofs_new(arena)};
    return arena_copy(arena, &code, sizeof code);
}

const Code *code_read(Arena *arena, const Request *request, const Build *build, Diagnostics *diagnostics) {
    const GPtrArray *paths = request->sources;
    const json_t *database = flags_database(arena, request, diagnostics);
    const Clang *clang = database ? clang_load(arena, diagnostics) : NULL;
    if (!clang)
        return NULL;
    Code *code = code_new(arena);
    CXIndex index = clang->createIndex(0, 0);
    bool sound = true;
    for (guint i = 0; i < paths->len && sound; i++) {
        if (is_read_already(code, paths->pdata[i]))
            continue;
        g_autoptr(Arena) scratch = arena_new();
        CodeFile file = {.source = read_bytes(arena, paths->pdata[i], diagnostics),
                         .units = arena_list(arena),
                         .statics = arena_list(arena),
                         .mentions = arena_name_table(arena),
                         .steps = arena_vector(arena, sizeof(Step))};
        sound = file.source != NULL;
        if (!sound)
            break;
        flags_find(arena, database, build, request, &file);
        Reading reading = {.arena = arena,
                           .scratch = scratch,
                           .clang = clang,
                           .code = code,
                           .file = code->files->len,
                           .source = file.source,
                           .diagnostics = diagnostics};
        g_array_append_val(code->files, file);
        sound = parse(&reading, index, &file);
    }
    clang->disposeIndex(index);
    return sound && code_relate(arena, code, diagnostics) ? code : NULL;
}

const Subject *code_subject(const Code *code) {
    return &code->subject;
}

uint32_t code_files(const Code *code) {
    return code->files->len;
}

const Source *code_source(const Code *code, uint32_t file) {
    return code_file(code, file)->source;
}

const char *const *code_flags(const Code *code, uint32_t file) {
    return file_recipe(code_file(code, file), 0)->flags;
}

uint32_t code_sites(const Code *code) {
    return code->sites->len;
}

uint32_t code_site_file(const Code *code, uint32_t site) {
    return code_site(code, site)->file;
}

static void mark_line(const Code *code, uint32_t file, uint32_t line, Word *sites) {
    const char *text = code_source(code, file)->text;
    Span span = {0, (uint32_t)strcspn(text, "\n")};
    for (; line > 1 && text[span.end]; line--)
        span = (Span){span.end + 1, span.end + 1 + (uint32_t)strcspn(text + span.end + 1, "\n")};
    for (uint32_t i = 0; i < code->sites->len; i++) {
        const CodeSite *site = code_site(code, i);
        if (site->file == file && site->span.start >= span.start && site->span.start < span.end)
            bits_add(sites, i);
    }
}

void code_mark_errors(const Code *code, const char *messages, Word *sites) {
    g_autoptr(GRegex) pattern =
        g_regex_new("([^/\\n]+):(\\d+):\\d+: (?:error|note: in expansion)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, messages, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *line = g_match_info_fetch(match, 2);
        for (uint32_t file = 0; file < code_files(code); file++) {
            g_autofree char *own = g_path_get_basename(code_source(code, file)->path);
            if (g_str_has_suffix(name, own))
                mark_line(code, file, (uint32_t)g_ascii_strtoull(line, NULL, 10), sites);
        }
    }
}

bool code_is_strict(const Code *code) {
    for (uint32_t i = 0; i < code->files->len; i++)
        if (code_file(code, i)->strict || strstr(code_source(code, i)->text, "diagnostic error"))
            return true;
    return false;
}
