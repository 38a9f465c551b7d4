// Anyone's suite as a jury: the commands of --build and --test, which run in copies of the current folder.
#pragma once

#include "engine/scoring/commands/survey.h"

// It judges mutants of the code's subject, and heeds the request's jobs, matrix, rebuild, timeout and memory.
// The arena owns it; NULL after an error.
const Jury *command_jury(Arena *arena, const Code *code, const BuildSurvey *survey, const Request *request,
                         Diagnostics *diagnostics);
// Adds the commands and their bounds to a run document, and the number of builds to its environment.
void command_jury_describe(const Jury *jury, json_t *document);
