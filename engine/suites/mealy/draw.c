// Writes DOT in the style of AALpy and LearnLib. A label that a quoted string could not carry unchanged is
// written in the HTML-like form, with character references.
#include "engine/suites/mealy.h"

#include <string.h>

enum { NUMBERED_SIZE = 16 };

static const char *name_of(const char **names, char letter, uint32_t index, char buffer[NUMBERED_SIZE]) {
    g_snprintf(buffer, NUMBERED_SIZE, "%c%u", letter, index);
    return names ? names[index] : buffer;
}

static void append_markup(GString *out, const char *text) {
    for (; *text; text++)
        if (strchr("<>&\"\\/|", *text))
            g_string_append_printf(out, "&#%d;", *text);
        else
            g_string_append_c(out, *text);
}

// A state has no `output`.
static void append_label(GString *out, const char *name, const char *output) {
    if (!strpbrk(name, "\"\\/") && !(output && strpbrk(output, "\"\\"))) {
        g_string_append_printf(out, " [label=\"%s%s%s\"];\n", name, output ? " / " : "",
                               output ? output : "");
        return;
    }
    g_string_append(out, " [label=<");
    append_markup(out, name);
    if (output) {
        g_string_append(out, " / ");
        append_markup(out, output);
    }
    g_string_append(out, ">];\n");
}

void mealy_draw(const Mealy *machine, GString *out) {
    char first[NUMBERED_SIZE], second[NUMBERED_SIZE];
    g_string_append(out, "digraph machine {\n    __start0 [label=\"\", shape=none];\n");
    for (uint32_t state = 0; state < machine->states; state++) {
        g_string_append_printf(out, "    s%u", state);
        append_label(out, name_of(machine->state_names, 's', state, first), NULL);
    }
    g_string_append(out, "    __start0 -> s0;\n");
    for (uint32_t state = 0; state < machine->states; state++)
        for (uint32_t input = 0; input < machine->inputs; input++) {
            const size_t at = mealy_at(machine, state, input);
            g_string_append_printf(out, "    s%u -> s%u", state, machine->next[at]);
            append_label(out, name_of(machine->input_names, 'i', input, first),
                         name_of(machine->output_names, 'o', machine->output[at], second));
        }
    g_string_append(out, "}\n");
}
