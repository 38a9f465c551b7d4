#include "engine/cli/help.h"

#include "engine/suites/commands.h"
#include "reports/text/page.h"

enum { COMMAND_WIDTH = 12, OPTION_WIDTH = 28 };

void help_overview(const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_paragraph(
        &page, INK_PLAIN,
        "Wheeltap damages railway control tables on purpose, and measures what their rules notice.", 0);
    page_gap(&page);
    page_line(&page, INK_BOLD, "Usage: wheeltap COMMAND [PROJECT] [OPTIONS]");
    page_gap(&page);
    for (const Command *command = COMMANDS; command->name; command++) {
        page_flow(&page, INK_BOLD, command->name, 2);
        page_paragraph(&page, INK_PLAIN, command->summary, COMMAND_WIDTH);
    }
    page_gap(&page);
    page_paragraph(
        &page, INK_PLAIN,
        "PROJECT is a wheeltap.yaml or its folder; the one in the current folder needs no naming. See "
        "wheeltap COMMAND --help for the options, and wheeltap --version for the version.",
        0);
    page_gap(&page);
    page_paragraph(
        &page, INK_PLAIN,
        "Exit status: 0 nothing to report, 1 a finding, 2 bad input or usage, 3 an internal fault.", 0);
}

static const char *value_text(Arena *arena, const Command *command, const Option *option) {
    if (option->field != offsetof(Request, format))
        return option->value;
    if (command->groups & GROUP_GENERATE)
        return GENERATE_FORMATS;
    return arena_adopt(
        arena, renderer_formats(command->groups & (GROUP_REPORT | GROUP_MERGE) ? NULL : command->name),
        g_free);
}

void help_command(const Command *command, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_BOLD, "Usage: wheeltap %s %s%s%s[OPTIONS]", command->name,
              command->operand ? command->operand : "", command->operand ? " " : "",
              command->groups & GROUP_INPUT ? "[PROJECT] " : "");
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
            page_flow(&page, INK_PLAIN, value_text(page.arena, command, option), 2);
        page_paragraph(&page, INK_PLAIN,
                       option->initial
                           ? arena_printf(page.arena, "%s (default: %s)", option->help, option->initial)
                           : option->help,
                       OPTION_WIDTH);
    }
    page_gap(&page);
    page_line(&page, INK_PLAIN, "Example: %s", command->example);
}
