// fsmlib-cpp's form, `(e1/a1).(e2/a3)`, a test a line. Symbols may hold parentheses, so only `).(` ends a
// step.
#include "base/text.h"
#include "engine/suites/files/files.h"
#include "engine/suites/files/lines.h"

static const char BETWEEN[] = ").(";

static const char *as_it_is(Arena *arena G_GNUC_UNUSED, const char *name) {
    return name;
}

static bool can_hold(const Port *port, const char *reserved, Diagnostics *diagnostics) {
    for (guint i = 0; i < port->members->len; i++) {
        const char *name = port->members->pdata[i];
        if (strpbrk(name, reserved) || strstr(name, BETWEEN) || g_str_has_suffix(name, ")."))
            return diagnose_error(diagnostics, NOWHERE,
                                  "the %s '%s' could not be read back from fsmlib's form; write JSON or CSV",
                                  port->name, name);
    }
    return true;
}

bool suite_write_fsmlib(const Suite *suite, const json_t *heading G_GNUC_UNUSED, FILE *out,
                        Diagnostics *diagnostics) {
    if (!suite->symbolic)
        return diagnose_error(diagnostics, NOWHERE, "fsmlib's form is for Mealy machines; write JSON or CSV");
    if (!can_hold(ports_at(&suite->inputs, 0), "/\n", diagnostics) ||
        !can_hold(ports_at(&suite->outputs, 0), "\n", diagnostics))
        return false;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) text = g_string_new(NULL);
    const Spellings inputs = spellings_new(arena, &suite->inputs, as_it_is);
    const Spellings outputs = spellings_new(arena, &suite->outputs, as_it_is);
    for (size_t test = 0; test < suite_tests(suite); test++) {
        for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
            g_string_append(text, text->len ? BETWEEN : "(");
            spellings_append(&inputs, suite_inputs(suite, step), ' ', text);
            g_string_append_c(text, '/');
            spellings_append(&outputs, suite_outputs(suite, step), ' ', text);
        }
        g_string_append(text, ")\n");
        lines_flush(text, out);
    }
    return true;
}

// The text is a copy of the line, which is cut up in place.
static bool read_test(Arena *arena, Suite *suite, char *line, Place place, Diagnostics *diagnostics) {
    char *step = line + strspn(line, " \t");
    char *end = step + strlen(g_strchomp(step));
    if (*step != '(' && !*text_tidy(arena, step, (size_t)(end - step)))
        return true;
    if (*step != '(' || end[-1] != ')')
        return diagnose_error(diagnostics, place, "expected a test such as (e1/a1).(e2/a3)");
    end[-1] = '\0';
    for (step++; step; step = end ? end + strlen(BETWEEN) : NULL) {
        end = strstr(step, BETWEEN);
        if (end)
            *end = '\0';
        char *slash = strchr(step, '/');
        if (!slash)
            return diagnose_error(
                diagnostics,
                (Place){place.source, place.offset + (uint32_t)(step - line), (uint32_t)strlen(step)},
                "expected an input, a '/' and an output");
        *slash = '\0';
        suite_add_symbols(arena, suite, g_strstrip(step), g_strstrip(slash + 1));
    }
    suite_end_test(suite);
    return true;
}

Suite *suite_read_fsmlib(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    Suite *suite = suite_of_symbols(arena);
    for (Place place = {source, 0, 0}; place.offset < source->length; place.offset += place.length + 1) {
        place.length = (uint32_t)strcspn(source->text + place.offset, "\n");
        g_autofree char *line = g_strndup(source->text + place.offset, place.length);
        if (!read_test(arena, suite, line, place, diagnostics))
            return NULL;
    }
    return suite;
}
