#include "engine/histories/export.h"

#include "engine/histories/spans.h"
#include "engine/suites/files/files.h"

#include <math.h>

#define LOG_OPENING "instant,"

static double number_in(Arena *arena, const Signal *signal, Value value) {
    return g_ascii_strtod(value_text(arena, signal->value.type, value, 0), NULL);
}

// A number without a declared bound gets the widest that a port can have.
static Port numeric_port(Arena *arena, const Signal *signal) {
    const Extent *extent = &signal->value;
    Port port = {.sort = type_scale(extent->type).decimals ? SORT_FLOAT : SORT_INTEGER,
                 .low = extent->has_low ? fmax((double)extent->low, -LARGEST_INTEGER) : -LARGEST_INTEGER,
                 .high = extent->has_high ? fmin((double)extent->high, LARGEST_INTEGER) : LARGEST_INTEGER};
    for (uint32_t i = 0; extent->type->domain && i < type_size(extent->type); i++) {
        const double number = number_in(arena, signal, value_number(i));
        port.low = i ? fmin(port.low, number) : number;
        port.high = i ? fmax(port.high, number) : number;
    }
    return port;
}

static Port port_for(Arena *arena, const Dataset *dataset, const Signal *signal) {
    const Domain *domain = signal->value.type->domain;
    if (domain == dataset->boolean)
        return (Port){.sort = SORT_BOOL, .high = 1};
    if (signal_is_numeric(signal))
        return numeric_port(arena, signal);
    Port port = {.sort = SORT_ENUM, .members = arena_list(arena), .numbers = arena_name_table(arena)};
    for (guint i = 0; i < domain->elements->len; i++)
        port_member(&port, domain->elements->pdata[i]);
    return port;
}

static Ports ports_for(Arena *arena, const Dataset *dataset, Flow flow) {
    Ports ports = ports_new(arena);
    for (guint i = 0; i < dataset->history->signals->len; i++) {
        const Signal *signal = history_signal(dataset->history, i);
        Port port = port_for(arena, dataset, signal);
        for (uint32_t track = 0; signal->declared->flow == flow && track < signal->tracks.count; track++) {
            port.name = track_name(arena, signal, track);
            ports_add(&ports, port);
        }
    }
    return ports;
}

static bool put_step(Arena *arena, const History *history, uint32_t step, Flow flow, const Ports *ports,
                     uint8_t *row, Diagnostics *diagnostics) {
    for (guint i = 0, next = 0; i < history->signals->len; i++) {
        const Signal *signal = history_signal(history, i);
        for (uint32_t track = 0; signal->declared->flow == flow && track < signal->tracks.count; track++) {
            const Port *port = ports_at(ports, next++);
            const Value value = signal_value(signal, track * history->length + step);
            const double number =
                port->sort < SORT_INTEGER ? (double)value.number : number_in(arena, signal, value);
            if (fabs(number) > LARGEST_INTEGER)
                return diagnose_error(diagnostics, signal->declared->name.place,
                                      "'%s' has a value beyond 2^53, which a test cannot hold", port->name);
            port_put(port, row, number);
        }
    }
    return true;
}

bool export_test(const Dataset *dataset, const json_t *heading, const char *path, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const History *history = dataset->history;
    const Ports inputs = ports_for(arena, dataset, FLOW_INPUT);
    const Ports outputs = ports_for(arena, dataset, FLOW_OUTPUT);
    if (!ports_count(&inputs) || !ports_count(&outputs))
        return diagnose_error(diagnostics, NOWHERE,
                              "a test needs a history with both 'inputs' and 'outputs'");
    Suite *suite = suite_new(arena, inputs, outputs, history->length);
    for (uint32_t step = 0; step < history->length; step++) {
        uint8_t *row = suite_add_step(suite);
        if (!put_step(arena, history, step, FLOW_INPUT, &inputs, row, diagnostics) ||
            !put_step(arena, history, step, FLOW_OUTPUT, &outputs, row + inputs.width, diagnostics))
            return false;
    }
    suite_end_test(suite);
    return suite_store(suite, heading, path, suite_writer(suite_format_of(path)), diagnostics);
}

static void append_field(GString *text, const char *field) {
    g_autoptr(GString) doubled = g_string_new(field);
    g_string_replace(doubled, "\"", "\"\"", 0);
    g_string_append_printf(text, strpbrk(field, ",;|\"") ? ",\"%s\"" : ",%s", doubled->str);
}

static bool may_replace(const char *path, Diagnostics *diagnostics) {
    g_autofree char *old = NULL;
    return !g_file_test(path, G_FILE_TEST_EXISTS) ||
           (g_file_test(path, G_FILE_TEST_IS_REGULAR) && g_file_get_contents(path, &old, NULL, NULL) &&
            (!*old || g_str_has_prefix(old, LOG_OPENING))) ||
           diagnose_error(diagnostics, NOWHERE, "'%s' is there already and is not a log; choose another name",
                          path);
}

bool export_log(const Dataset *dataset, const char *path, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) text = g_string_new("instant");
    g_autoptr(GError) error = NULL;
    const History *history = dataset->history;
    for (uint32_t row = 0; row <= history->length; row++) {
        if (row)
            g_string_append_printf(text, "%" G_GINT64_FORMAT, history->from + row - 1);
        for (guint i = 0; i < history->signals->len; i++) {
            const Signal *signal = history_signal(history, i);
            for (uint32_t track = 0; track < signal->tracks.count; track++)
                append_field(text,
                             row ? value_text(arena, signal->value.type,
                                              signal_value(signal, track * history->length + row - 1), 0)
                                 : track_name(arena, signal, track));
        }
        g_string_append_c(text, '\n');
    }
    return may_replace(path, diagnostics) &&
           (g_file_set_contents(path, text->str, (gssize)text->len, &error) ||
            diagnose_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, error->message));
}
