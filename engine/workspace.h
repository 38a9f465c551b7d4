// Everything that a request names, loaded: the project, its rules, and each data set with the rules made
// ready for it. The arena owns it all.
#pragma once

#include "datasets/project.h"
#include "engine/request.h"
#include "gp/site.h"
#include "rules/judge.h"

typedef struct Station {
    const Dataset *dataset;
    const char *label; // "data", or "data set 'north'" where there are several
    GPtrArray *rules;
    const Judge *judge; // this and the next, once a command needs them
    const Ground *ground;
} Station;

typedef struct Workspace {
    Arena *arena;
    const Lexicon *lexicon;
    Project *project;
    RuleBook *book;
    GPtrArray *stations;
    const Node *formula; // as it was parsed, if the command has one
    GPtrArray *partial;  // the names of the partial histories that were left out
} Workspace;

// What a command cannot do without.
typedef enum Need {
    NEED_INPUT = 1 << 0,
    NEED_SUBJECT = 1 << 1,
    NEED_RULES = 1 << 2,
    NEED_FORMULA = 1 << 3, // the operand is one; the rule files are read for their defines
    NEED_GAPS = 1 << 4,    // a history may leave outputs open
} Need;

// Each is NULL after an error.
Project *project_open(Arena *arena, const Request *request, Diagnostics *diagnostics);
Workspace *workspace_open(Arena *arena, const Request *request, unsigned needs, Diagnostics *diagnostics);
Workspace *workspace_load(Arena *arena, Project *project, const char *formula, unsigned needs,
                          Diagnostics *diagnostics);

json_t *workspace_columns(const Workspace *workspace); // of the subject: [{"name", "path", "read"}]
// The start of a run document: the command, the version, each input with its digest, and with a pack
// the rules that are "not_run". Commands that run rules also get the "histories", and the names of the
// "partial" ones.
json_t *workspace_document(const Workspace *workspace, const char *command);
void document_add_input(json_t *document, const char *path, const char *sha256);
json_t *document_environment(json_t *document); // whatever varies from run to run goes here
// Refuses a path that names one of the document's inputs.
bool document_spares(const json_t *document, const char *path, Diagnostics *diagnostics);
