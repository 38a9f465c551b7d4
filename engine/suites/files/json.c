// {"tests": [[{"input", "output"}]]}, a test a line. Those of a Mealy machine are symbols. Those of a model
// are lists of numbers, in the order of "ports".
#include "engine/describe.h"
#include "engine/suites/files/files.h"
#include "engine/suites/files/lines.h"
#include "reports/document.h"

static const char *quote(Arena *arena, const char *name) {
    g_autoptr(json_t) text = json_text(name);
    return arena_adopt(arena, json_dumps(text, JSON_ENCODE_ANY), g_free);
}

static json_t *describe_ports(Arena *arena, const Ports *ports) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < ports_count(ports); i++)
        json_array_append_new(list, json_pack("{s:s, s:s}", "name", ports_at(ports, i)->name, "type",
                                              port_type_text(arena, ports_at(ports, i))));
    return list;
}

static void append_heading(Arena *arena, const Suite *suite, const json_t *heading, GString *text) {
    g_autoptr(json_t) fields = json_pack("{s:i}", "suite_format", SUITE_FORMAT_VERSION);
    json_object_update(fields, (json_t *)heading);
    if (suite->table)
        json_object_set(fields, "table", suite->table);
    if (!suite->symbolic)
        json_object_set_new(fields, "ports",
                            json_pack("{s:o, s:o}", "input", describe_ports(arena, &suite->inputs), "output",
                                      describe_ports(arena, &suite->outputs)));
    g_string_append(text, "{\n");
    const char *name = NULL;
    const json_t *value = NULL;
    json_object_foreach(fields, name, value)
        g_string_append_printf(text, " %s: %s,\n", quote(arena, name),
                               (char *)arena_adopt(arena, json_dumps(value, JSON_ENCODE_ANY), g_free));
}

bool suite_write_json(const Suite *suite, const json_t *heading, FILE *out,
                      Diagnostics *diagnostics G_GNUC_UNUSED) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) text = g_string_new(NULL);
    const bool plain = suite->symbolic;
    const Spellings inputs = spellings_new(arena, &suite->inputs, plain ? quote : NULL);
    const Spellings outputs = spellings_new(arena, &suite->outputs, plain ? quote : NULL);
    append_heading(arena, suite, heading, text);
    g_string_append(text, " \"tests\": [");
    for (size_t test = 0; test < suite_tests(suite); test++) {
        g_string_append(text, test ? ",\n  [" : "\n  [");
        for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
            g_string_append(text, plain ? "{\"input\":" : "{\"input\":[");
            spellings_append(&inputs, suite_inputs(suite, step), ',', text);
            g_string_append(text, plain ? ",\"output\":" : "],\"output\":[");
            spellings_append(&outputs, suite_outputs(suite, step), ',', text);
            g_string_append(text, plain ? "}," : "]},");
        }
        text->str[text->len - 1] = ']';
        lines_flush(text, out);
    }
    g_string_append(text, "\n ]\n}\n");
    lines_flush(text, out);
    return true;
}

static bool read_ports(Arena *arena, const json_t *list, Ports *ports, Place place,
                       Diagnostics *diagnostics) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *name = field_text(json_array_get(list, i), "name");
        if (!*name)
            return diagnose_error(diagnostics, place, "port %zu needs a \"name\"", i + 1);
        const Source *type =
            source_from_text(arena, arena_printf(arena, "%s, the type of '%s'", place.source->path, name),
                             arena_string(arena, field_text(json_array_get(list, i), "type")));
        if (!suite_declare(arena, ports, name, (Place){type, 0, type->length}, diagnostics))
            return false;
    }
    return ports_count(ports) ||
           diagnose_error(diagnostics, place, "'ports' needs lists named 'input' and 'output'");
}

// Returns what is wrong, or NULL.
static const char *read_row(Arena *arena, const Ports *ports, const json_t *values, uint8_t *row) {
    if (json_array_size(values) != ports_count(ports))
        return arena_printf(arena, "expected a list of %u numbers, one for each port", ports_count(ports));
    for (uint32_t i = 0; i < ports_count(ports); i++) {
        const Port *port = ports_at(ports, i);
        const json_t *value = json_array_get(values, i);
        if (!json_is_number(value) || !port_allows(port, json_number_value(value)))
            return arena_printf(arena, "'%s' takes only numbers for %s", port->name,
                                port_type_text(arena, port));
        port_put(port, row, json_number_value(value));
    }
    return NULL;
}

static const char *read_step(Arena *arena, Suite *suite, const json_t *step) {
    const json_t *input = json_object_get(step, "input"), *output = json_object_get(step, "output");
    if (suite->symbolic && (!json_is_string(input) || !json_is_string(output)))
        return "expected an \"input\" and an \"output\" that are strings, as the suite has no \"ports\"";
    if (suite->symbolic) {
        suite_add_symbols(arena, suite, json_string_value(input), json_string_value(output));
        return NULL;
    }
    uint8_t *row = suite_add_step(suite);
    const char *fault = read_row(arena, &suite->inputs, input, row);
    return fault ? fault : read_row(arena, &suite->outputs, output, row + suite->inputs.width);
}

static Suite *read_heading(Arena *arena, json_t *root, Place place, Diagnostics *diagnostics) {
    const json_t *ports = json_object_get(root, "ports");
    Ports inputs = ports_new(arena), outputs = ports_new(arena);
    if (field_count(root, "suite_format") > SUITE_FORMAT_VERSION)
        diagnose_error(diagnostics, place,
                       "this suite is from a later version of Wheeltap; upgrade to read it");
    else if (!json_is_array(json_object_get(root, "tests")))
        diagnose_error(diagnostics, place, "a suite needs a list named \"tests\"");
    else if (!ports)
        return suite_of_symbols(arena);
    else if (read_ports(arena, json_object_get(ports, "input"), &inputs, place, diagnostics) &&
             read_ports(arena, json_object_get(ports, "output"), &outputs, place, diagnostics))
        return suite_new(arena, inputs, outputs, 0);
    return NULL;
}

Suite *suite_read_json(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    const Place whole = {source, 0, 0};
    json_error_t error;
    g_autoptr(json_t) root = json_loadb(source->text, source->length, JSON_REJECT_DUPLICATES, &error);
    if (!root)
        diagnose_error(diagnostics, (Place){source, (uint32_t)MAX(error.position, 1) - 1, 1}, "%s",
                       error.text);
    Suite *suite = root ? read_heading(arena, root, whole, diagnostics) : NULL;
    if (suite && json_is_object(json_object_get(root, "table")))
        suite->table = arena_json(arena, json_incref(json_object_get(root, "table")));
    for (size_t test = 0; suite && test < field_size(root, "tests"); test++) {
        const json_t *steps = field_item(root, "tests", test);
        for (size_t step = 0; step < MAX(json_array_size(steps), 1); step++) {
            const char *fault = read_step(arena, suite, json_array_get(steps, step));
            if (fault) {
                diagnose_error(diagnostics, whole, "in step %zu of test %zu: %s", step + 1, test + 1, fault);
                return NULL;
            }
        }
        suite_end_test(suite);
    }
    return suite;
}
