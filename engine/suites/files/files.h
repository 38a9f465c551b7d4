// Suites as files. They are written as streams, since a suite can be far larger than any run document.
#pragma once

#include "base/source.h"
#include "engine/suites/suite.h"

#include <stdio.h>

enum { SUITE_FORMAT_VERSION = 1 };

// `heading` has fields for a format that can carry them. False, with nothing written, if it cannot hold the
// suite.
typedef bool SuiteWriter(const Suite *suite, const json_t *heading, FILE *out, Diagnostics *diagnostics);
typedef Suite *SuiteReader(Arena *arena, const Source *source,
                           Diagnostics *diagnostics); // NULL after an error

SuiteWriter suite_write_json, suite_write_csv, suite_write_fsmlib;
SuiteReader suite_read_json, suite_read_csv, suite_read_fsmlib;

SuiteWriter *suite_writer(const char *format);   // NULL if there is none
const char *suite_format_of(const char *path);   // by its ending; JSON where that says nothing
SuiteReader *suite_reader(const Source *source); // by how the text begins; NULL if it is no suite
// Replaces the file all at once or not at all.
bool suite_store(const Suite *suite, const json_t *heading, const char *path, SuiteWriter *writer,
                 Diagnostics *diagnostics);
// Whether a suite may be written here: nothing but an earlier suite is replaced.
bool suite_may_store(const char *path, Diagnostics *diagnostics);

// For readers: adds a port of the type that the span gives, and a step of a Mealy machine.
bool suite_declare(Arena *arena, Ports *ports, const char *name, Place type, Diagnostics *diagnostics);
void suite_add_symbols(Arena *arena, Suite *suite, const char *input, const char *output);
