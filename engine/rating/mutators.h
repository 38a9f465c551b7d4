// The mutators for a workspace: read from a library, evolved for whatever it lacks, and compiled.
#pragma once

#include "engine/campaign/ledger.h"
#include "engine/workspace.h"
#include "gp/library.h"

// Gives each station its ground. False after an error.
bool workspace_survey(const Workspace *workspace, Diagnostics *diagnostics);

// Adds the library's file to the document's inputs, and how it was compiled to its environment.
// The workspace's arena owns the result; NULL after an error.
const Library *mutators_for_rating(const Workspace *workspace, const Request *request, Ledger *ledger,
                                   json_t *document, Diagnostics *diagnostics);

Action evolve_library;
