#include "engine/cli/help.h"

#include "engine/suites/commands.h"
#include "reports/text/page.h"

enum { COMMAND_WIDTH = 12, OPTION_WIDTH = 28 };

void help_overview(const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_paragraph(&page, INK_PLAIN, HELP_PURPOSE, 0);
    page_gap(&page);
    page_line(&page, INK_BOLD, "Usage: wheeltap COMMAND [PROJECT] [OPTIONS]");
    page_gap(&page);
    for (const Command *command = COMMANDS; command->name; command++) {
        page_flow(&page, INK_BOLD, command->name, 2);
        page_paragraph(&page, INK_PLAIN, command->summary, COMMAND_WIDTH);
    }
    page_gap(&page);
    page_paragraph(&page, INK_PLAIN,
                   HELP_PROJECT
                   " See wheeltap COMMAND --help for the options, and wheeltap --version for the version.",
                   0);
    page_gap(&page);
    page_paragraph(&page, INK_PLAIN, "Exit status: " HELP_STATUS, 0);
}

const char *help_usage(Arena *arena, const Command *command) {
    return arena_printf(arena, "wheeltap %s %s%s%s[OPTIONS]", command->name,
                        command->operand ? command->operand : "", command->operand ? " " : "",
                        command->groups & GROUP_INPUT ? "[PROJECT] " : "");
}

const char *help_option(Arena *arena, const Option *option) {
    return option->initial ? arena_printf(arena, "%s (default: %s)", option->help, option->initial)
                           : option->help;
}

const char *help_formats(Arena *arena, const Command *command) {
    if (command->groups & GROUP_GENERATE)
        return GENERATE_FORMATS;
    return arena_adopt(
        arena, renderer_formats(command->groups & (GROUP_REPORT | GROUP_MERGE) ? NULL : command->name),
        g_free);
}

const char *help_value(Arena *arena, const Command *command, const Option *option) {
    return option->field == offsetof(Request, format) ? help_formats(arena, command) : option->value;
}

void help_command(const Command *command, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_BOLD, "Usage: %s", help_usage(page.arena, command));
    page_paragraph(&page, INK_PLAIN, arena_printf(page.arena, "%s.", command->summary), 0);
    unsigned section = UINT_MAX;
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!(option->groups & command->groups))
            continue;
        if ((option->groups & (GROUP_COMMON | GROUP_INPUT)) != section)
            page_gap(&page);
        section = option->groups & (GROUP_COMMON | GROUP_INPUT);
        page_flow(&page, INK_BOLD, arena_printf(page.arena, "--%s", option->name), 2);
        if (option->value)
            page_flow(&page, INK_PLAIN, help_value(page.arena, command, option), 2);
        page_paragraph(&page, INK_PLAIN, help_option(page.arena, option), OPTION_WIDTH);
    }
    page_gap(&page);
    page_line(&page, INK_PLAIN, "Example: %s", command->example);
}
