// What a mutant of a run document does to its file.
#pragma once

#include "reports/document.h"

typedef struct Files Files;

Files *files_new(Arena *arena, const json_t *document);

// All its splices in one file as one, with the text between them.
typedef struct Change {
    const char *file; // NULL if the mutant has no splices
    const json_t *start;
    const json_t *end;
    const char *replacement;
    const char *before; // the whole lines that it touches
    const char *after;
} Change;

Change mutant_change(const Files *files, const json_t *mutant);

static inline bool mutant_survives(const json_t *mutant) {
    return field_is(mutant, "fate", "survived") || field_is(mutant, "fate", "unreached");
}

// Writes the JSON, and takes it over.
void report_dump(json_t *report, GString *out);
