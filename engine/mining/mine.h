// The `mine` command, and the parts of it that `rate`, `review` and `apply` use.
#pragma once

#include "engine/mining/verdicts.h"
#include "engine/workspace.h"

Action mine_survivors;

// The run document of `mine`. It also has the survivors whose ids are `wanted`, which may be NULL.
json_t *mine_document(const Workspace *workspace, const Request *request, GHashTable *wanted,
                      Diagnostics *diagnostics);
json_t *mined_run_load(const char *path, Diagnostics *diagnostics); // a stored run of `mine`, or NULL
#define UNKNOWN_ID "no survivor or group has the id '%s'; use the seed and budget that found it, or --run"
// The group or survivor with this id, or NULL.
json_t *mined_item(const json_t *document, const char *id);

FileName verdict_file(const Project *project, const Request *request);
// Reads them, and names the file in the document. NULL after an error.
const Verdicts *verdicts_for(const Workspace *workspace, const Request *request, json_t *document,
                             Diagnostics *diagnostics);
