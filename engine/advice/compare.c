// The `compare` command: loads two runs, sees whether they are alike enough, and has each part compared.
#include "base/source.h"
#include "base/version.h"
#include "engine/advice/advice.h"
#include "engine/advice/changes.h"
#include "engine/describe.h"
#include "engine/runs.h"
#include "reports/document.h"

enum { MOST_LISTS = 3, MOST_PARTS = 4 };

typedef struct RunKind {
    const char *command;
    const char *lists[MOST_LISTS]; // that such a run must have
    ComparePart *parts[MOST_PARTS];
} RunKind;

static const RunKind KINDS[] = {
    {"rate",
     {"exact", "contracts", "rules"},
     {compare_figures, compare_contracts, compare_violations, compare_real_errors}},
    {"mine", {"exact", "groups", "survivors"}, {compare_figures, compare_survivors, compare_real_errors}},
    {"check", {"rules"}, {compare_violations}},
    {"score", {"mutants", "by_file"}, {compare_scores}},
};

// That the inputs have changed since a run is the reason to compare it, so it earns no warning here.
static json_t *load(Arena *arena, const char *path, Diagnostics *diagnostics) {
    g_autoptr(Diagnostics) as_stored = diagnostics_new();
    g_autoptr(Diagnostics) as_text = diagnostics_new();
    json_t *document = run_load(path, as_stored);
    const Source *source = document ? NULL : source_read(arena, (FileName){path, NOWHERE}, as_text);
    if (source && source->text[strspn(source->text, " \t\n")] == '{') {
        json_error_t error;
        document = json_loadb(source->text, source->length, JSON_REJECT_DUPLICATES, &error);
        if (!document)
            diagnose_error(diagnostics,
                           (Place){source, MIN((uint32_t)MAX(error.position, 1), source->length) - 1, 1},
                           "this is not the JSON of a run: %s", error.text);
    } else if (!document) {
        diagnostics_append(diagnostics, as_stored);
    }
    return document ? arena_json(arena, document) : NULL;
}

static bool is_count(const json_t *item, const char *key) {
    return json_is_integer(json_object_get(item, key)) && field_number(item, key) >= 0;
}

// A field that is missing would read as 0, and so as a change.
static bool is_sound(const char *list, const json_t *item) {
    if (!strcmp(list, "exact") || !strcmp(list, "sampled"))
        return is_count(item, "mutants") && is_count(item, "detected") && field_count(item, "mutants") &&
               field_count(item, "detected") <= field_count(item, "mutants") && *field_text(item, "column") &&
               json_is_number(json_object_get(item, "ratio"));
    if (!strcmp(list, "by_file"))
        return is_count(item, "counted") && is_count(item, "detected") &&
               field_count(item, "detected") <= field_count(item, "counted");
    return !strcmp(list, "mutants") ? *field_text(item, "id") && *field_text(item, "fate")
           : !strcmp(list, "rules") ? is_count(item, "violations") && *field_text(item, "name")
           : !strcmp(list, "groups")
               ? is_count(item, "count") && field_count(item, "harmless") <= field_count(item, "count")
           : !strcmp(list, "contracts") ? *field_text(item, "verdict")
                                        : *field_text(item, "id");
}

static bool check_list(const json_t *document, const char *list, const char *path, Diagnostics *diagnostics) {
    bool sound = json_is_array(json_object_get(document, list));
    for (size_t i = 0; sound && i < field_size(document, list); i++)
        sound = is_sound(list, field_item(document, list, i));
    return sound || diagnose_error(diagnostics, NOWHERE,
                                   "'%s' is not a whole run: its \"%s\" is missing or damaged", path, list);
}

// NULL after an error.
static const RunKind *kind_of(const json_t *document, const char *path, Diagnostics *diagnostics) {
    for (const RunKind *kind = KINDS; kind < KINDS + G_N_ELEMENTS(KINDS); kind++) {
        if (!field_is(document, "command", kind->command))
            continue;
        for (size_t i = 0; i < MOST_LISTS && kind->lists[i]; i++)
            if (!check_list(document, kind->lists[i], path, diagnostics))
                return NULL;
        return !json_object_get(document, "sampled") || check_list(document, "sampled", path, diagnostics)
                   ? kind
                   : NULL;
    }
    diagnose_error(diagnostics, NOWHERE, "'%s' is %s%s, and compare takes runs of rate, mine, check or score",
                   path, *field_text(document, "command") ? "a run of " : "not a run",
                   field_text(document, "command"));
    return NULL;
}

static bool is_data(const json_t *document, const json_t *input) {
    const char *path = field_text(input, "path");
    return !g_str_has_suffix(path, ".rules") && !g_str_has_suffix(path, ".verdicts") &&
           !field_is(document, "verdict_file", path) && !field_is(document, "library", path);
}

// By content, as two checkouts give the same files other paths. NULL if both runs read the same data.
static const char *differing_input(const Comparison *comparison) {
    const GArray *matches = matches_in(comparison, "inputs", (const char *[]){"sha256", NULL});
    MATCHES_EACH(match, matches) {
        const json_t *input = match->after ? match->after : match->before;
        if (!(match->before && match->after) &&
            is_data(match->after ? comparison->after : comparison->before, input))
            return field_text(input, "path");
    }
    return NULL;
}

static void warn_of_differences(Comparison *comparison, Diagnostics *diagnostics) {
    const json_t *before = comparison->before, *after = comparison->after;
    json_t *warnings = json_array();
    const char *input = differing_input(comparison);
    comparison->same_data = !input;
    if (input)
        json_array_append_new(
            warnings,
            json_sprintf("the data differ ('%s'), so a change may not be due to the rules or tests", input));
    if (field_count(before, "seed") != field_count(after, "seed"))
        json_array_append_new(warnings,
                              json_sprintf("the seeds differ (%" G_GUINT64_FORMAT " and %" G_GUINT64_FORMAT
                                           "), so samples and searches do too",
                                           field_count(before, "seed"), field_count(after, "seed")));
    if (!field_is(before, "version", field_text(after, "version")))
        json_array_append_new(warnings,
                              json_sprintf("the versions of Wheeltap differ (%s and %s)",
                                           field_text(before, "version"), field_text(after, "version")));
    if (!field_size(before, "sampled") != !field_size(after, "sampled"))
        json_array_append_new(warnings,
                              json_string("only one run has sampled figures, so those are not compared"));
    for (size_t i = 0; i < json_array_size(warnings); i++)
        diagnose_warning(diagnostics, NOWHERE, "%s", text_or_empty(json_array_get(warnings, i)));
    json_object_set_new(comparison->document, "warnings", warnings);
}

static json_t *describe_run(const json_t *run, const char *path) {
    return json_pack("{s:o, s:s, s:O*, s:O*}", "path", json_text(path), "version", field_text(run, "version"),
                     "seed", json_object_get(run, "seed"), "inputs", json_object_get(run, "inputs"));
}

Outcome compare_runs(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    if (request->files->len != 2) {
        diagnose_error(diagnostics, NOWHERE,
                       "compare takes two runs, as in: wheeltap compare before.run after.run");
        return (Outcome){0};
    }
    const char *const *paths = (const char *const *)request->files->pdata;
    const json_t *runs[2] = {0};
    const RunKind *kinds[2] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(runs); i++)
        if (!(runs[i] = load(arena, paths[i], diagnostics)) ||
            !(kinds[i] = kind_of(runs[i], paths[i], diagnostics)))
            return (Outcome){0};
    if (kinds[0] != kinds[1]) {
        diagnose_error(diagnostics, NOWHERE,
                       "'%s' is a run of %s and '%s' one of %s; give two of the same command", paths[0],
                       kinds[0]->command, paths[1], kinds[1]->command);
        return (Outcome){0};
    }
    json_t *document =
        json_pack("{s:s, s:s, s:[], s:s, s:o, s:o, s:[]}", "command", "compare", "version", WHEELTAP_VERSION,
                  "inputs", "of", kinds[0]->command, "before", describe_run(runs[0], paths[0]), "after",
                  describe_run(runs[1], paths[1]), "changes");
    Comparison comparison = {arena, runs[0], runs[1], .document = document};
    warn_of_differences(&comparison, diagnostics);
    for (size_t i = 0; i < MOST_PARTS && kinds[0]->parts[i]; i++)
        kinds[0]->parts[i](&comparison);
    bool regressed = false;
    for (size_t i = 0; i < field_size(document, "changes"); i++)
        regressed |= field_is(field_item(document, "changes", i), "change", "regressed");
    json_object_set_new(document, "regressed", json_boolean(regressed));
    return (Outcome){document, regressed};
}
