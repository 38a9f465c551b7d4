// Where a command's suite comes from: a file of tests, a model, or a route of a project.
#pragma once

#include "engine/suites/blueprint.h"
#include "engine/suites/route/table.h"

// The arena owns it.
typedef struct Origin {
    json_t *document;       // the start of the run document, with every file that was read
    const Mapping *mapping; // this and the next, where a project was read
    const json_t *tables;
    const json_t *table;  // of the route that was named
    Blueprint *blueprint; // of that route, or of the model
    Suite *suite;         // if one was read
    const char *suite_path;
} Origin;

// The operand may be any of the three, and `--suite` names a file beside it. NULL after an error.
Origin *origin_open(Arena *arena, const Request *request, const char *command, Diagnostics *diagnostics);
Recipe recipe_of(const Request *request);
// The suite that was read, or else a generated one. Its sizes go to the document's "suite". NULL after an
// error.
Suite *origin_suite(Arena *arena, const Origin *origin, const Request *request, Diagnostics *diagnostics);
