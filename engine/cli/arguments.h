// Reads a command's arguments by the table of options.
#pragma once

#include "engine/cli/commands.h"

const Command *command_find(Arena *arena, const char *name, Diagnostics *diagnostics); // NULL after an error
// `words` follow the command's name, and end with NULL. The arena owns the result; NULL after an error.
const Request *arguments_read(Arena *arena, const Command *command, char *const *words,
                              Diagnostics *diagnostics);
// Words that give the same result as the request, in one fixed form. The caller owns the list.
json_t *arguments_deciding(Arena *arena, const Command *command, const Request *request);
