// Errors and warnings on their way up to the command line. A message is formatted when it is raised, with
// its place, the line and a caret, so it outlives the file that it is about. A repeated message is kept once.
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// A file as text: UTF-8, with "\n" ending its lines.
typedef struct Source {
    const char *path;
    const char *text;
    uint32_t length;
    const char *sha256; // of the bytes on disk; NULL for text from the command line
    bool is_sheet; // a line is a row of a workbook, and a position's column counts the tabs between cells
} Source;

// A span of a source. Without a source the message has no place.
typedef struct Place {
    const Source *source;
    uint32_t offset;
    uint32_t length;
} Place;

#define NOWHERE ((Place){0})

typedef struct Position {
    uint32_t line;
    uint32_t column; // in characters; both count from 1
} Position;

Position place_position(Place place);
Place place_join(Place first, Place last);

typedef struct Diagnostics Diagnostics;

Diagnostics *diagnostics_new(void);
void diagnostics_free(Diagnostics *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagnostics, diagnostics_free)

// Always returns false, so that a caller can `return diagnose_error(…)`.
bool diagnose_error(Diagnostics *diagnostics, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);
void diagnose_warning(Diagnostics *diagnostics, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);
// Adds to the message before it.
void diagnose_note(Diagnostics *diagnostics, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);
// A fault of the program and not of its input. Counts as an error and returns false.
bool diagnose_internal(Diagnostics *diagnostics, const char *format, ...) G_GNUC_PRINTF(2, 3);

void diagnostics_append(Diagnostics *diagnostics, const Diagnostics *more);
unsigned diagnostics_errors(const Diagnostics *diagnostics);
bool diagnostics_internal(const Diagnostics *diagnostics);
const char *diagnostics_text(const Diagnostics *diagnostics);
void diagnostics_flush(Diagnostics *diagnostics, FILE *stream);
