#include "reports/scores/change.h"
#include "reports/scores/scores.h"

static json_t *sarif_rule(const char *id, const char *text) {
    return json_pack("{s:s, s:{s:s}}", "id", id, "shortDescription", "text", text);
}

static json_t *sarif_locations(const json_t *mutant, const Change *change) {
    const json_t *place = json_object_get(mutant, "place");
    if (!change->file && !json_is_object(place))
        return json_array();
    const char *file = change->file ? change->file : field_text(place, "file");
    const json_t *start = change->file ? change->start : place;
    g_autofree char *uri = g_uri_escape_string(file, "/", false);
    return json_pack("[{s:{s:{s:o}, s:{s:O?, s:O?, s:O*, s:O*}}, s:[{s:s}]}]", "physicalLocation",
                     "artifactLocation", "uri", json_sprintf("%s%s", *file == '/' ? "file://" : "", uri),
                     "region", "startLine", json_object_get(start, "line"), "startColumn",
                     json_object_get(start, "column"), "endLine", json_object_get(change->end, "line"),
                     "endColumn", json_object_get(change->end, "column"), "logicalLocations", "name",
                     field_text(mutant, "unit"));
}

// In a message, braces are placeholders and [a](b) is a link.
static json_t *sarif_message(const json_t *mutant) {
    g_autoptr(GString) text =
        g_string_new(field_is(mutant, "fate", "unreached") ? "No test reaches this mutant: "
                                                           : "No test kills this mutant: ");
    g_string_append(text, field_text(mutant, "description"));
    g_string_replace(text, "{", "{{", 0);
    g_string_replace(text, "}", "}}", 0);
    g_string_replace(text, "](", "] (", 0);
    return json_pack("{s:s}", "text", text->str);
}

void sarif_report(const json_t *document, const View *view G_GNUC_UNUSED, GString *out) {
    g_autoptr(Arena) arena = arena_new();
    const Files *files = files_new(arena, document);
    json_t *results = json_array();
    for (size_t i = 0; i < field_size(document, "mutants"); i++) {
        const json_t *mutant = field_item(document, "mutants", i);
        if (!mutant_survives(mutant))
            continue;
        const Change change = mutant_change(files, mutant);
        json_array_append_new(results,
                              json_pack("{s:s, s:s, s:o, s:o, s:{s:s}, s:{s:s, s:s*}}", "ruleId",
                                        field_text(mutant, "fate"), "level", "warning", "message",
                                        sarif_message(mutant), "locations", sarif_locations(mutant, &change),
                                        "partialFingerprints", "mutant/v1", field_text(mutant, "id"),
                                        "properties", "operator", field_text(mutant, "operator"),
                                        "replacement", change.replacement));
    }
    json_t *tool = json_pack("{s:{s:s, s:s, s:[o, o]}}", "driver", "name", "Wheeltap", "version",
                             field_text(document, "version"), "rules",
                             sarif_rule("survived", "The tests pass with this fault in place."),
                             sarif_rule("unreached", "No test runs the code that has this fault."));
    report_dump(json_pack("{s:s, s:[{s:o, s:s, s:o}]}", "version", "2.1.0", "runs", "tool", tool,
                          "columnKind", "unicodeCodePoints", "results", results),
                out);
}
