#include "engine/suites/suite.h"

#include "engine/describe.h"

Suite *suite_new(Arena *arena, Ports inputs, Ports outputs, size_t expected_steps) {
    Suite *suite = ARENA_NEW(arena, Suite);
    GArray *steps = g_array_sized_new(false, true, inputs.width + outputs.width, (guint)expected_steps);
    *suite = (Suite){inputs, outputs, .starts = arena_vector(arena, sizeof(size_t)),
                     .steps = arena_adopt(arena, steps, (GDestroyNotify)g_array_unref)};
    const size_t first = 0;
    g_array_append_val(suite->starts, first);
    return suite;
}

Suite *suite_of_symbols(Arena *arena) {
    const Ports inputs = ports_of_symbols(arena, "input");
    Suite *suite = suite_new(arena, inputs, ports_of_symbols(arena, "output"), 0);
    suite->symbolic = true;
    return suite;
}

Suite *suite_like(Arena *arena, const Suite *other) {
    Suite *suite = suite_new(arena, other->inputs, other->outputs, 0);
    suite->symbolic = other->symbolic;
    suite->table = other->table;
    return suite;
}

uint8_t *suite_add_step(Suite *suite) {
    g_array_set_size(suite->steps, suite->steps->len + 1);
    return (uint8_t *)suite_inputs(suite, suite->steps->len - 1);
}

void suite_end_test(Suite *suite) {
    const size_t end = suite->steps->len;
    if (end > suite_steps(suite))
        g_array_append_val(suite->starts, end);
}

static json_t *describe_row(const Suite *suite, const Ports *ports, const uint8_t *row) {
    g_autoptr(json_t) values = json_object();
    for (uint32_t i = 0; i < ports_count(ports); i++) {
        const Port *port = ports_at(ports, i);
        json_object_set_new(values, port->name,
                            json_text(port_text(port, port_get(port, row), (char[NUMBER_SIZE]){0})));
    }
    return json_incref(suite->symbolic ? json_object_get(values, ports_at(ports, 0)->name) : values);
}

json_t *suite_describe_step(const Suite *suite, size_t step) {
    return json_pack("{s:o, s:o}", "input", describe_row(suite, &suite->inputs, suite_inputs(suite, step)),
                     "output", describe_row(suite, &suite->outputs, suite_outputs(suite, step)));
}
