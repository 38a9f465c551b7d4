#include "base/embed.h"
#include "engine/cli/help.h"

EMBED(COMPLETION, "engine/cli/completion.bash");

void help_completion(GString *out) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) commands = g_string_new("--help --version");
    g_string_append_printf(out, "%s\n_wheeltap_words() {\n    case ${1:-} in\n", COMPLETION);
    for (const Command *command = COMMANDS; command->name; command++) {
        g_autoptr(GString) options = g_string_new("--help");
        for (const Option *option = OPTIONS; option->name; option++) {
            if (!(option->groups & command->groups))
                continue;
            const char *value = help_value(arena, command, option);
            g_string_append_printf(options, " --%s", option->name);
            if (value && strchr(value, '|'))
                g_string_append_printf(out, "    '%s --%s') echo %s ;;\n", command->name, option->name,
                                       g_strdelimit(arena_string(arena, value), "|", ' '));
        }
        g_string_append_printf(out, "    %s) echo %s ;;\n", command->name, options->str);
        g_string_append_printf(commands, " %s", command->name);
    }
    g_string_append_printf(out, "    '') echo %s ;;\n    esac\n}\n", commands->str);
}
