#include "reports/scores/change.h"

#include "reports/render.h"

struct Files {
    Arena *arena;
    GHashTable *lines; // by file, where each starts
};

Files *files_new(Arena *arena, const json_t *document) {
    const Files files = {arena, arena_name_table(arena)};
    for (size_t i = 0; i < field_size(document, "sources"); i++) {
        const json_t *source = field_item(document, "sources", i);
        GPtrArray *lines = arena_list(arena);
        for (const char *at = field_text(source, "text"); at;
             at = strchr(at, '\n') ? strchr(at, '\n') + 1 : NULL)
            g_ptr_array_add(lines, (void *)at);
        g_hash_table_insert(files.lines, (void *)field_text(source, "file"), lines);
    }
    return arena_copy(arena, &files, sizeof files);
}

static const char *line_of(const GPtrArray *lines, const json_t *position) {
    return lines->pdata[CLAMP(field_count(position, "line"), 1, lines->len) - 1];
}

static const char *pointer_to(const GPtrArray *lines, const json_t *position) {
    const char *at = line_of(lines, position);
    for (uint64_t column = field_count(position, "column"); column > 1 && *at; column--)
        at = g_utf8_next_char(at);
    return at;
}

Change mutant_change(const Files *files, const json_t *mutant) {
    const json_t *first = field_item(mutant, "splices", 0);
    const GPtrArray *lines = g_hash_table_lookup(files->lines, field_text(first, "file"));
    if (!first || !lines)
        return (Change){0};
    Change change = {.file = field_text(first, "file"), .start = json_object_get(first, "start")};
    g_autoptr(GString) text = g_string_new(NULL);
    const char *start = pointer_to(lines, change.start);
    const char *at = start;
    for (size_t i = 0; i < field_size(mutant, "splices"); i++) {
        const json_t *splice = field_item(mutant, "splices", i);
        if (!field_is(splice, "file", change.file))
            break;
        g_string_append_len(text, at, MAX(pointer_to(lines, json_object_get(splice, "start")) - at, 0));
        g_string_append(text, field_text(splice, "replacement"));
        change.end = json_object_get(splice, "end");
        at = MAX(at, pointer_to(lines, change.end));
    }
    const char *line = line_of(lines, change.start);
    const int rest = (int)strcspn(at, "\n");
    change.replacement = arena_string(files->arena, text->str);
    change.before = arena_text(files->arena, line, (size_t)(at + rest - line));
    change.after = arena_printf(files->arena, "%.*s%s%.*s", (int)(start - line), line, text->str, rest, at);
    return change;
}

void report_dump(json_t *report, GString *out) {
    renderer_find("json", "score")(report, &(View){0}, out);
    json_decref(report);
}
