#include "engine/suites/files/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct SuiteFormat {
    const char *name;
    const char *ending;
    const char *opening; // a regular expression
    SuiteWriter *write;
    SuiteReader *read;
} SuiteFormat;

static const SuiteFormat FORMATS[] = {
    {"json", ".json", "\\s*\\{", suite_write_json, suite_read_json},
    {"csv", ".csv", "(sep=.|(.*\n){1,8})?[\\s,;]*\"?test\"?\\s*[,;\t]\\s*\"?step\\b", suite_write_csv,
     suite_read_csv},
    {"fsmlib", ".txt", "\\s*\\(", suite_write_fsmlib, suite_read_fsmlib},
};

SuiteWriter *suite_writer(const char *format) {
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++)
        if (!strcmp(FORMATS[i].name, format))
            return FORMATS[i].write;
    return NULL;
}

const char *suite_format_of(const char *path) {
    g_autofree char *lower = g_ascii_strdown(path, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++)
        if (g_str_has_suffix(lower, FORMATS[i].ending))
            return FORMATS[i].name;
    return FORMATS[0].name;
}

SuiteReader *suite_reader(const Source *source) {
    enum { OPENING = 1000 };
    g_autofree char *opening = g_utf8_make_valid(source->text, MIN(source->length, OPENING));
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++)
        if (g_regex_match_simple(FORMATS[i].opening, opening, G_REGEX_ANCHORED | G_REGEX_CASELESS, 0))
            return FORMATS[i].read;
    return g_str_has_suffix(source->path, ".json") ? suite_read_json : NULL;
}

bool suite_may_store(const char *path, Diagnostics *diagnostics) {
    char opening[64] = {0};
    const int file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    const ssize_t size = file < 0 ? -1 : read(file, opening, sizeof opening - 1);
    if (file >= 0)
        close(file);
    const char *text = opening + (g_str_has_prefix(opening, "\xEF\xBB\xBF") ? 3 : 0);
    const bool ours =
        *text == '{'
            ? strstr(text, "\"suite_format\"") != NULL
            : suite_reader(&(Source){.path = "", .text = text, .length = (uint32_t)strlen(text)}) != NULL;
    return !g_file_test(path, G_FILE_TEST_EXISTS) || !size || ours ||
           diagnose_error(diagnostics, NOWHERE,
                          "'%s' is there already and is not a suite; choose another name", path);
}

bool suite_store(const Suite *suite, const json_t *heading, const char *path, SuiteWriter *writer,
                 Diagnostics *diagnostics) {
    if (!suite_may_store(path, diagnostics))
        return false;
    g_autofree char *linked = realpath(path, NULL);
    const char *target = linked ? linked : path;
    g_autofree char *draft = g_strconcat(target, ".XXXXXX", NULL);
    const int file = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666);
    FILE *out = file < 0 ? NULL : fdopen(file, "w");
    if (!out)
        return diagnose_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, g_strerror(errno));
    const bool held = writer(suite, heading, out, diagnostics);
    bool written = held && !fflush(out) && !ferror(out) && !fsync(file);
    written = !fclose(out) && written && !g_rename(draft, target);
    if (held && !written)
        diagnose_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, g_strerror(errno));
    if (!written)
        (void)g_unlink(draft);
    return written;
}

bool suite_declare(Arena *arena, Ports *ports, const char *name, Place type, Diagnostics *diagnostics) {
    g_autoptr(Arena) scratch = arena_new();
    Parser parser = parser_new(arena, lexicon_new(scratch), type, diagnostics);
    const Port port = parse_port_type(&parser, (Token){.text = arena_string(arena, name), .place = type});
    if (parser.token.tag != TOKEN_END)
        parser_expected(&parser, "the end of the type");
    return !parser.failed &&
           (ports_add(ports, port) || diagnose_error(diagnostics, type, "'%s' is declared twice", name));
}

static void put_symbol(Arena *arena, Port *port, uint8_t *row, const char *name) {
    port_put(
        port, row,
        port_member(port, g_hash_table_contains(port->numbers, name) ? name : arena_string(arena, name)));
}

void suite_add_symbols(Arena *arena, Suite *suite, const char *input, const char *output) {
    uint8_t *row = suite_add_step(suite);
    put_symbol(arena, ports_at(&suite->inputs, 0), row, input);
    put_symbol(arena, ports_at(&suite->outputs, 0), row + suite->inputs.width, output);
}
