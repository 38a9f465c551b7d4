#include "reports/scores/change.h"
#include "reports/scores/scores.h"

#include <math.h>

enum { USUAL_HIGH = 80, USUAL_LOW = 60 };

// The schema's RuntimeError counts nowhere, and a crash is a kill.
static const char *status_of(const json_t *mutant) {
    static const char *const STATUSES[][2] = {{"killed", "Killed"},      {"crashed", "Killed"},
                                              {"timed_out", "Timeout"},  {"unreached", "NoCoverage"},
                                              {"equivalent", "Ignored"}, {"unbuilt", "CompileError"}};
    for (size_t i = 0; i < G_N_ELEMENTS(STATUSES); i++)
        if (field_is(mutant, "fate", STATUSES[i][0]))
            return STATUSES[i][1];
    return "Survived";
}

static json_t *reason_of(const json_t *mutant) {
    if (field_is(mutant, "fate", "equivalent"))
        return json_sprintf("equivalent: %s", field_text(mutant, "proof"));
    return field_is(mutant, "fate", "crashed") ? json_string("crashed") : NULL;
}

static json_t *position_of(const json_t *position) {
    return json_pack("{s:I, s:I}", "line", (json_int_t)MAX(field_count(position, "line"), 1), "column",
                     (json_int_t)MAX(field_count(position, "column"), 1));
}

static json_t *stryker_mutant(const json_t *mutant, const Change *change) {
    const json_t *place = json_object_get(mutant, "place");
    json_t *killers = json_array();
    for (size_t i = 0; i < field_size(mutant, "killed_by"); i++)
        json_array_append_new(killers, json_sprintf("%" JSON_INTEGER_FORMAT,
                                                    json_integer_value(field_item(mutant, "killed_by", i))));
    return json_pack("{s:s, s:s, s:s, s:{s:o, s:o}, s:s*, s:s, s:o*, s:o}", "id", field_text(mutant, "id"),
                     "mutatorName", field_text(mutant, "operator"), "description",
                     field_text(mutant, "description"), "location", "start",
                     position_of(change->file ? change->start : place), "end",
                     position_of(change->file ? change->end : place), "replacement", change->replacement,
                     "status", status_of(mutant), "statusReason", reason_of(mutant), "killedBy", killers);
}

static json_t *stryker_tests(const json_t *document) {
    json_t *tests = json_array();
    for (size_t i = 0; i < field_size(document, "tests"); i++)
        json_array_append_new(tests, json_pack("{s:o, s:s}", "id", json_sprintf("%zu", i), "name",
                                               text_or_empty(field_item(document, "tests", i))));
    return json_pack("{s:{s:o}}", "", "tests", tests);
}

// Added if it is not there yet.
static json_t *file_entry(json_t *entries, const json_t *document, const char *file, const char *text) {
    const char *language = field_text(document, "language");
    if (!json_object_get(entries, file))
        json_object_set_new(entries, file,
                            json_pack("{s:s, s:s, s:[]}", "language", *language ? language : "text", "source",
                                      text, "mutants"));
    return json_object_get(entries, file);
}

void stryker_report(const json_t *document, const View *view G_GNUC_UNUSED, GString *out) {
    g_autoptr(Arena) arena = arena_new();
    const Files *files = files_new(arena, document);
    json_t *entries = json_object();
    for (size_t i = 0; i < field_size(document, "sources"); i++) {
        const json_t *source = field_item(document, "sources", i);
        file_entry(entries, document, field_text(source, "file"), field_text(source, "text"));
    }
    for (size_t i = 0; i < field_size(document, "mutants"); i++) {
        const json_t *mutant = field_item(document, "mutants", i);
        const Change change = mutant_change(files, mutant);
        json_t *entry =
            file_entry(entries, document,
                       change.file ? change.file : field_text(json_object_get(mutant, "place"), "file"), "");
        json_array_append_new(json_object_get(entry, "mutants"), stryker_mutant(mutant, &change));
    }
    const json_t *least = json_object_get(document, "min_score");
    const int low = least ? (int)ceil(field_number(least, "percent")) : USUAL_LOW;
    report_dump(json_pack("{s:s, s:{s:i, s:i}, s:{s:s, s:s}, s:o, s:o}", "schemaVersion", "2", "thresholds",
                          "high", MAX(low, USUAL_HIGH), "low", low, "framework", "name", "Wheeltap",
                          "version", field_text(document, "version"), "files", entries, "testFiles",
                          stryker_tests(document)),
                out);
}
