#include "base/version.h"
#include "engine/cli/help.h"

// A request, and then a line of text that roff must take as it is.
static void line(GString *out, const char *request, const char *text) {
    g_string_append_printf(out, "%s\\&", request);
    for (; *text; text++)
        if (strchr("-\\'\"", *text))
            g_string_append(out, *text == '-'    ? "\\-"
                                 : *text == '\\' ? "\\e"
                                 : *text == '"'  ? "\\(dq"
                                                 : "\\(aq");
        else
            g_string_append_c(out, *text);
    g_string_append_c(out, '\n');
}

static void add_options(Arena *arena, const Command *command, unsigned groups, GString *out) {
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!(option->groups & groups))
            continue;
        const char *value = command ? help_value(arena, command, option) : option->value;
        line(out, ".TP\n.B ",
             arena_printf(arena, "--%s%s%s", option->name, value ? " " : "", value ? value : ""));
        line(out, "", arena_printf(arena, "%s.", help_option(arena, option)));
    }
}

void help_manual(GString *out) {
    const unsigned shared = GROUP_COMMON | GROUP_INPUT;
    g_autoptr(Arena) arena = arena_new();
    g_string_append(out, ".TH WHEELTAP 1 \"\" \"wheeltap " WHEELTAP_VERSION "\"\n.nh\n.ad l\n"
                         ".SH NAME\nwheeltap \\- test the tests of railway signalling\n");
    line(out, ".SH SYNOPSIS\n", "wheeltap COMMAND [PROJECT] [OPTIONS]");
    line(out, ".SH DESCRIPTION\n", HELP_PURPOSE " " HELP_PROJECT);
    g_string_append(out, ".SH COMMANDS\n");
    for (const Command *command = COMMANDS; command->name; command++) {
        line(out, ".SS ", help_usage(arena, command));
        line(out, "", arena_printf(arena, "%s.", command->summary));
        line(out, ".br\n", arena_printf(arena, "Formats: %s.", help_formats(arena, command)));
        line(out, ".br\n", arena_printf(arena, "Example: %s", command->example));
        add_options(arena, command, command->groups & ~shared, out);
    }
    g_string_append(out, ".SH OPTIONS OF COMMANDS THAT TAKE A PROJECT\n");
    add_options(arena, NULL, GROUP_INPUT, out);
    g_string_append(out, ".SH OPTIONS OF ALL COMMANDS\n");
    add_options(arena, NULL, GROUP_COMMON, out);
    line(out, ".SH EXIT STATUS\n", HELP_STATUS);
    line(out, ".SH ENVIRONMENT\n.TP\n.B XDG_CACHE_HOME\n", "Holds the cache, in place of ~/.cache.");
    line(out, ".TP\n.B CC\n", "The compiler for controllers.");
    line(out, ".TP\n.B NO_COLOR\n", "Turns colour off.");
    line(out, ".SH SEE ALSO\n", "The manual and the examples, in share/doc/wheeltap of the installation.");
}
