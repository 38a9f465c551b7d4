#include "tests/fuzz/readers.h"

#include "engine/cli/arguments.h"
#include "engine/mining/verdicts.h"
#include "engine/runs.h"
#include "engine/suites/files/files.h"
#include "engine/suites/mealy.h"
#include "engine/suites/model/model.h"

#include "reports/document.h"
#include "reports/render.h"

#include <zlib.h>

typedef struct Trial {
    Arena *arena;
    FileName file;
    const char *text;
    size_t size;
    Diagnostics *diagnostics;
} Trial;

static void put_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    g_assert(file && fwrite(bytes, 1, size, file) == size && !fclose(file));
}

static void render_all(const json_t *document) {
    g_autofree char *formats = renderer_formats(field_text(document, "command"));
    g_auto(GStrv) names = g_strsplit(formats, "|", -1);
    for (char **name = names; *name; name++) {
        g_autoptr(GString) out = g_string_new(NULL);
        Render *render = renderer_find(*name, field_text(document, "command"));
        if (render)
            render(document, &(View){.width = 60, .each = true, .by_rule = true}, out);
    }
}

static void command(const Trial *trial, const char *const *words) {
    const Command *found = command_find(trial->arena, words[0], trial->diagnostics);
    const Request *request =
        arguments_read(trial->arena, found, (char *const *)words + 1, trial->diagnostics);
    g_autoptr(json_t) document =
        request ? found->action(trial->arena, request, trial->diagnostics).document : NULL;
    if (document)
        render_all(document);
}

static void put_text(const char *path, const char *text) {
    put_file(path, text, strlen(text));
}

static void put_table(void) {
    put_text("routes.csv", "Route,Path,Entry,Speed\nR1,A;B,S1,40\nR2,B;C,S2,12.5\nR3,,S1,\n");
}

static void show(const Trial *trial) {
    command(trial, (const char *[]){"show", trial->file.path, NULL});
}

static void read_formula(const Trial *trial) {
    put_table();
    command(trial, (const char *[]){"eval", "--subject", "routes.csv", "--", trial->text, NULL});
}

static void read_rules(const Trial *trial) {
    put_table();
    command(trial,
            (const char *[]){"rate", "--exact", "--verify-all", "--jobs=1", "--jit=never", "--reuse=never",
                             "--subject", "routes.csv", "--rules", trial->file.path, NULL});
}

static void read_project(const Trial *trial) {
    put_table();
    command(trial, (const char *[]){"show", "--project", trial->file.path, NULL});
}

static void append_number(GString *out, uint32_t number, size_t size) {
    for (size_t i = 0; i < size; i++)
        g_string_append_c(out, (char)(number >> 8 * i));
}

// Mutated archives would all fail their checksums, so the bytes are the parts, with a form feed between them.
static void read_workbook(const Trial *trial) {
    static const char *const PARTS[] = {
        "_rels/.rels",          "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
        "xl/sharedStrings.xml", "xl/styles.xml",   "xl/worksheets/sheet1.xml"};
    g_auto(GStrv) texts = g_strsplit(trial->text, "\f", G_N_ELEMENTS(PARTS));
    g_autoptr(GString) archive = g_string_new(NULL);
    g_autoptr(GString) index = g_string_new(NULL);
    uint32_t count = 0;
    for (; texts[count]; count++) {
        const uint32_t size = (uint32_t)strlen(texts[count]), offset = (uint32_t)archive->len;
        g_autoptr(GString) shared = g_string_new_len("\x14\0\0\0\0\0\0\0\0\0", 10);
        const uint32_t fields[] = {(uint32_t)crc32(0, (const Bytef *)texts[count], size), size, size,
                                   (uint32_t)strlen(PARTS[count])};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
            append_number(shared, fields[i], 4);
        g_string_append_len(g_string_append(archive, "PK\3\4"), shared->str, (gssize)shared->len);
        g_string_append(g_string_append(archive, PARTS[count]), texts[count]);
        g_string_append_len(g_string_append_len(index, "PK\1\2\x14\0", 6), shared->str, (gssize)shared->len);
        append_number(g_string_append_len(index, (char[10]){0}, 10), offset, 4);
        g_string_append(index, PARTS[count]);
    }
    const uint32_t fields[] = {0x06054b50, 0, count << 16 | count, (uint32_t)index->len,
                               (uint32_t)archive->len};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        append_number(index, fields[i], 4);
    g_string_append_len(g_string_append_len(archive, index->str, (gssize)index->len), "\0", 2);
    put_file(trial->file.path, archive->str, archive->len);
    show(trial);
}

static void read_mutators(const Trial *trial) {
    put_text("paths.csv", "Route,Path\nR1,A;B\nR2,\n");
    put_text("paths.rules", "rule some [formal] Path /= {}");
    command(trial,
            (const char *[]){"rate", "--jobs=1", "--jit=never", "--reuse=never", "--subject", "paths.csv",
                             "--rules", "paths.rules", "--mutators", trial->file.path, NULL});
}

static void check_history(const Trial *trial, const char *history, const char *rules) {
    put_text("plant.yaml", "types: {Section: [s1, s2], Occupancy: [free, occupied]}\nhistory:\n"
                           "  inputs: {state: Section -> Occupancy, alarm: BOOL}\n"
                           "  outputs: {speed: {type: Section -> NATURAL, decimals: 1}}\n"
                           "  fixed: {limit: Section -> NATURAL}\n");
    command(trial, (const char *[]){"check", "--project", "plant.yaml", "--subject", history, "--rules",
                                    rules, NULL});
}

static void read_history(const Trial *trial) {
    put_text("plant.rules", "rule calm [formal] alarm => Past(state(s1) = occupied, 1)");
    check_history(trial, trial->file.path, "plant.rules");
}

static void read_temporal_rules(const Trial *trial) {
    put_text("plant.facts", "instants : [1..4]\ndefault state = free\ndefault speed = 2.5\n~alarm : [1..3]\n"
                            "alarm : [4]\nstate(s1) = occupied : [2..3]\nlimit(s1) = 3\n");
    check_history(trial, "plant.facts", trial->file.path);
}

static void read_abstract_tests(const Trial *trial) {
    put_text("line.csv", "Route,path,entry,conflicts\nR1,A;B,S1,R2\nR2,B,S2,R1\n");
    put_text("line.yaml",
             "subject: [line.csv]\ncontroller: {path: path, entry: entry, conflicts: conflicts}\n"
             "tables: {line.csv: {key: Route, columns: {path: {type: Section, cell: list},\n"
             "  entry: {type: Signal, cell: one}, conflicts: Route}}}\n");
    command(trial,
            (const char *[]){"instantiate", trial->file.path, "--project", "line.yaml", "--jobs=1", NULL});
}

static void read_model(const Trial *trial) {
    const Source *source = source_read(trial->arena, trial->file, trial->diagnostics);
    const Model *model = source ? model_read(trial->arena, source, trial->diagnostics) : NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    if (model)
        model_draw(model, out);
}

static void read_mealy(const Trial *trial) {
    const Mealy *machine = mealy_read(trial->arena, trial->file, trial->diagnostics);
    if (machine)
        mealy_minimal(trial->arena, machine);
}

static void read_suite(const Trial *trial) {
    const Source *source = source_read(trial->arena, trial->file, trial->diagnostics);
    SuiteReader *reader = source ? suite_reader(source) : NULL;
    const Suite *suite = reader ? reader(trial->arena, source, trial->diagnostics) : NULL;
    for (size_t step = 0; suite && step < suite_steps(suite); step++)
        json_decref(suite_describe_step(suite, step));
}

static void read_verdicts(const Trial *trial) {
    verdicts_read(trial->arena, trial->file, trial->diagnostics);
}

// Bytes that are JSON are stored first, which gets them past the checksum to the renderers.
static void read_run(const Trial *trial) {
    g_autoptr(json_t) document = json_loadb(trial->text, trial->size, 0, NULL);
    if (json_is_object(document))
        json_object_del(document, "inputs"); // which would be opened
    if (document)
        run_store(trial->file.path, document, trial->diagnostics);
    command(trial, (const char *[]){"report", trial->file.path, NULL});
}

bool fuzz_read(const char *reader, const uint8_t *bytes, size_t size) {
    static const struct {
        const char *name;
        const char *path;
        void (*read)(const Trial *trial);
    } READERS[] = {
        {"formula", "f", read_formula},
        {"rules", "f.rules", read_rules},
        {"machine", "f.mch", show},
        {"table", "f.csv", show},
        {"workbook", "f.xlsx", read_workbook},
        {"yaml", "f.yaml", show},
        {"json", "f.json", show},
        {"xml", "f.xml", show},
        {"project", "p.yaml", read_project},
        {"mutators", "f.mutators", read_mutators},
        {"model", "f.model", read_model},
        {"facts", "f.facts", read_history},
        {"log", "f.csv", read_history},
        {"temporal", "f.rules", read_temporal_rules},
        {"abstract", "f.tests", read_abstract_tests},
        {"mealy", "m.csv", read_mealy},
        {"graph", "m.dot", read_mealy},
        {"suite", "f.suite", read_suite},
        {"verdicts", "f.verdicts", read_verdicts},
        {"run", "f.run", read_run},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(READERS); i++) {
        if (strcmp(READERS[i].name, reader) != 0)
            continue;
        g_autoptr(Arena) arena = arena_new();
        g_autoptr(Diagnostics) diagnostics = diagnostics_new();
        put_file(READERS[i].path, bytes, size);
        READERS[i].read(&(Trial){arena,
                                 {READERS[i].path, NOWHERE},
                                 arena_text(arena, (const char *)bytes, size),
                                 size,
                                 diagnostics});
        if (diagnostics_internal(diagnostics))
            g_error("%s", diagnostics_text(diagnostics));
        return true;
    }
    return false;
}
