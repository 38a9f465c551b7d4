// Help, from the tables of commands and options.
#pragma once

#include "engine/cli/commands.h"
#include "reports/render.h"

void help_overview(const View *view, GString *out);
void help_command(const Command *command, const View *view, GString *out);
