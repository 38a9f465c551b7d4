// A stored library holds its programs as text, so that it does not depend on the order of the symbol table.
#include "gp/library.h"

#include "gp/notation.h"

#include <math.h>
#include <string.h>

static const StoreFormat FORMAT = {"mutator library", 1};
static const double FITNESS_STEPS = 1000;

Library *library_new(Arena *arena) {
    Library *library = ARENA_NEW(arena, Library);
    library->mutators = arena_vector(arena, sizeof(Mutator));
    return library;
}

bool mutator_serves(const Mutator *mutator, const Column *column) {
    return !strcmp(mutator->column, EVERY_COLUMN) || !strcmp(mutator->column, column->name) ||
           !strcmp(mutator->column, column->identifier);
}

json_t *library_describe(const Library *library) {
    g_autoptr(Arena) arena = arena_new();
    json_t *list = json_array();
    for (guint i = 0; i < library->mutators->len; i++) {
        const Mutator *mutator = library_mutator(library, i);
        json_array_append_new(list,
                              json_pack("{s:s, s:s?, s:s, s:f}", "column", mutator->column, "kind",
                                        mutator->damage < DAMAGE_COUNT ? damage_name(mutator->damage) : NULL,
                                        "program", program_text(arena, &mutator->program), "fitness",
                                        round(mutator->fitness * FITNESS_STEPS) / FITNESS_STEPS));
    }
    return list;
}

bool library_write(const Library *library, const char *path, Diagnostics *diagnostics) {
    json_t *document = json_pack("{s:o}", "mutators", library_describe(library));
    const bool written = store_write(path, FORMAT, document, diagnostics);
    json_decref(document);
    return written;
}

bool library_is_stored(const char *path) {
    return store_holds(path, FORMAT);
}

static bool read_entry(Arena *arena, Library *library, json_t *entry, FileName file,
                       Diagnostics *diagnostics) {
    Mutator mutator = {0};
    const char *text = NULL;
    if (json_unpack(entry, "{s:s, s:s, s:F}", "column", &mutator.column, "program", &text, "fitness",
                    &mutator.fitness))
        return diagnose_error(diagnostics, file.place, "'%s' holds an entry that is no mutator", file.path);
    mutator.column = arena_string(arena, mutator.column);
    mutator.damage = damage_named(json_string_value(json_object_get(entry, "kind")));
    const Source *source = source_from_text(arena, file.path, text);
    return program_parse((Place){source, 0, source->length}, &mutator.program, diagnostics) &&
           g_array_append_val(library->mutators, mutator);
}

static bool read_stored(Arena *arena, Library *library, FileName file, Diagnostics *diagnostics) {
    char *sha256 = NULL;
    json_t *document = store_read(file, FORMAT, &sha256, diagnostics);
    library->sha256 = arena_adopt(arena, sha256, g_free);
    const json_t *entries = json_object_get(document, "mutators");
    bool read = document != NULL;
    for (size_t i = 0; read && i < json_array_size(entries); i++)
        read = read_entry(arena, library, json_array_get(entries, i), file, diagnostics);
    json_decref(document);
    return read;
}

// The last "pick" that follows a colon starts the program, as a column's name may hold anything.
static bool read_line(Arena *arena, Library *library, Place line, Diagnostics *diagnostics) {
    const char *start = line.source->text + line.offset;
    const char *pick = g_strrstr_len(start, line.length, "pick");
    const char *colon = memrchr(start, ':', pick ? (size_t)(pick - start) : line.length);
    const char *comment =
        g_strstr_len(colon ? colon : start, start + line.length - (colon ? colon : start), "//");
    const uint32_t named = colon ? (uint32_t)(colon - start) : 0;
    const uint32_t from = colon ? named + 1 : 0;
    Mutator mutator = {.column = colon ? text_tidy(arena, start, named) : EVERY_COLUMN,
                       .place = {line.source, line.offset, named},
                       .damage = DAMAGE_COUNT};
    const Place span = {line.source, line.offset + from,
                        (comment ? (uint32_t)(comment - start) : line.length) - from};
    return program_parse(span, &mutator.program, diagnostics) &&
           g_array_append_val(library->mutators, mutator);
}

static bool read_written(Arena *arena, Library *library, FileName file, Diagnostics *diagnostics) {
    const Source *source = source_read(arena, file, diagnostics);
    bool read = source != NULL;
    for (uint32_t at = 0, length; source && at < source->length; at += length + 1) {
        length = (uint32_t)strcspn(source->text + at, "\n");
        const char *tidy = text_tidy(arena, source->text + at, length);
        if (*tidy && !g_str_has_prefix(tidy, "//"))
            read &= read_line(arena, library, (Place){source, at, length}, diagnostics);
    }
    library->sha256 = source ? source->sha256 : NULL;
    return read && (library->mutators->len ||
                    diagnose_error(diagnostics, file.place, "'%s' holds no mutator", file.path));
}

Library *library_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    Library *library = library_new(arena);
    return (library_is_stored(file.path) ? read_stored : read_written)(arena, library, file, diagnostics)
               ? library
               : NULL;
}
