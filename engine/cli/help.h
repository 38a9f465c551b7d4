// Help, from the tables of commands and options.
#pragma once

#include "engine/cli/commands.h"
#include "reports/render.h"

void help_overview(const View *view, GString *out);
void help_command(const Command *command, const View *view, GString *out);
void help_manual(GString *out);     // as a man page
void help_completion(GString *out); // as a script for bash

// What those three share.
#define HELP_PURPOSE                                                                                         \
    "Wheeltap damages railway control tables and controllers on purpose, and measures what their rules and " \
    "tests notice."
#define HELP_PROJECT                                                                                         \
    "PROJECT is a wheeltap.yaml or its folder; the one in the current folder needs no naming."
#define HELP_STATUS "0 nothing to report, 1 a finding, 2 bad input or usage, 3 an internal fault."
const char *help_usage(Arena *arena, const Command *command);
const char *help_formats(Arena *arena, const Command *command);
const char *help_value(Arena *arena, const Command *command, const Option *option); // may be NULL
const char *help_option(Arena *arena, const Option *option);
