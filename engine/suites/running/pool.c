#include "engine/suites/running/pool.h"

#include "engine/suites/route/table.h"
#include "reports/document.h"

Pool *pool_new(Arena *arena, const Suite *suite, const json_t *table) {
    Pool *pool = ARENA_NEW(arena, Pool);
    *pool = (Pool){suite,
                   table,
                   arena_zero(arena, suite->inputs.width),
                   arena_zero(arena, suite->outputs.width),
                   arena_list(arena),
                   .misfits = arena_list(arena)};
    g_ptr_array_set_free_func(pool->strays, g_free);
    g_ptr_array_set_free_func(pool->misfits, g_free);
    g_ptr_array_set_size(pool->misfits, (gint)ports_count(&suite->outputs));
    return pool;
}

// Takes the text, which is NULL where the value fits.
static void set_misfit(Pool *pool, uint32_t slot, char *text) {
    pool->misfit_count += (uint32_t)(text != NULL) - (pool->misfits->pdata[slot] != NULL);
    g_free(pool->misfits->pdata[slot]);
    pool->misfits->pdata[slot] = text;
}

void pool_clear(Pool *pool) {
    memset(pool->outputs, 0, pool->suite->outputs.width);
    for (uint32_t i = 0; pool->misfit_count; i++)
        set_misfit(pool, i, NULL);
}

static int find(Pool *pool, const char *name, int output) {
    const Ports *ports = output ? &pool->suite->outputs : &pool->suite->inputs;
    const Port *port = name ? ports_find(ports, name) : NULL;
    if (!name)
        pool->misuse = "it asked for a port named NULL";
    if (port)
        return output ? pool_output_port(pool, ports_index(ports, port))
                      : pool_input_port(ports_index(ports, port));
    g_autofree char *stray = g_strconcat(output ? ">" : "<", name, NULL);
    guint index = pool->strays->len;
    if (!g_ptr_array_find_with_equal_func(pool->strays, stray, g_str_equal, &index)) {
        g_ptr_array_add(pool->strays, g_steal_pointer(&stray));
        g_ptr_array_add(pool->misfits, NULL);
    }
    return pool_output_port(pool, ports_count(&pool->suite->outputs) + index);
}

// Among the outputs and the strays; past them all for a number that is no port.
static uint32_t slot_of(const Pool *pool, int port) {
    return (uint32_t)port - (uint32_t)pool_output_port(pool, 0);
}

static const Port *port_of(const Pool *pool, int port) {
    const Suite *suite = pool->suite;
    return (uint32_t)port - 1 < ports_count(&suite->inputs) ? ports_at(&suite->inputs, (uint32_t)port - 1)
           : slot_of(pool, port) < ports_count(&suite->outputs)
               ? ports_at(&suite->outputs, slot_of(pool, port))
               : NULL;
}

static void note_stray(Pool *pool, uint32_t slot) {
    const uint32_t stray = slot - ports_count(&pool->suite->outputs);
    if (stray < pool->strays->len)
        pool->strayed = (const char *)pool->strays->pdata[stray] + 1;
}

static double read_value(Pool *pool, int port) {
    const uint32_t input = (uint32_t)port - 1, slot = slot_of(pool, port);
    if (input < ports_count(&pool->suite->inputs)) {
        if (pool->on_read)
            pool->on_read(pool->listener, input);
        return port_get(ports_at(&pool->suite->inputs, input), pool->inputs);
    }
    note_stray(pool, slot);
    if (slot >= pool->misfits->len)
        pool->misuse = "it read from a number that is no port";
    else if (pool->misfits->pdata[slot])
        return g_ascii_strtod(pool->misfits->pdata[slot], NULL);
    return port_of(pool, port) ? port_get(port_of(pool, port), pool->outputs) : 0;
}

static const char *read_text(Pool *pool, int port) {
    const double value = read_value(pool, port);
    const Port *known = port_of(pool, port);
    return known && known->members && port_allows(known, value) ? known->members->pdata[(size_t)value] : "";
}

static bool is_writable(Pool *pool, uint32_t slot) {
    const uint32_t outputs = ports_count(&pool->suite->outputs);
    note_stray(pool, slot);
    if (slot < outputs ||
        (slot < pool->misfits->len && *(const char *)pool->strays->pdata[slot - outputs] == '>'))
        return true;
    pool->misuse = "it wrote to a number that is no output";
    return false;
}

static void write_value(Pool *pool, int port, double value) {
    const uint32_t slot = slot_of(pool, port);
    if (!is_writable(pool, slot))
        return;
    const Port *output = port_of(pool, port);
    const bool fits = output ? port_allows(output, value) : value == 0;
    if (fits && output)
        port_put(output, pool->outputs, value + 0.0); // which makes -0 into 0
    if (!fits || pool->misfit_count)
        set_misfit(pool, slot, fits ? NULL : g_strdup(number_text(value, (char[NUMBER_SIZE]){0})));
}

// A symbol is never taken for a number.
static void write_text(Pool *pool, int port, const char *text) {
    if (!is_writable(pool, slot_of(pool, port)))
        return;
    const Port *output = port_of(pool, port);
    double value = 0;
    if (text && output && (!pool->suite->symbolic || g_hash_table_contains(output->numbers, text)) &&
        port_read(output, text, &value))
        write_value(pool, port, value);
    else
        set_misfit(pool, slot_of(pool, port), g_strdup(text ? text : "NULL"));
}

static const char *table(Pool *pool, const char *column, int index) {
    pool->tabled = true;
    if (!pool->table)
        pool->misuse =
            "it reads a route's table, which this suite does not have; name the route with --route";
    else if (!column || !json_is_array(json_object_get(pool->table, column)))
        pool->misuse = "it asked for a column that a route's table does not have";
    return column && index >= 0 ? json_string_value(field_item(pool->table, column, (size_t)index)) : NULL;
}

static const char *section_of(Pool *pool, const char *point) {
    return point ? table_section_of(pool->table, point) : NULL;
}

WheeltapHost pool_host(Pool *pool) {
    return (WheeltapHost){pool, find, read_value, read_text, write_value, write_text, table, section_of};
}

void pool_explain(const Pool *pool, const uint8_t *expected, char remark[REMARK_SIZE]) {
    const Ports *outputs = &pool->suite->outputs;
    g_autoptr(GString) text = g_string_new(pool->misuse);
    for (uint32_t i = 0; !pool->misuse && i < pool->misfits->len; i++) {
        const char *misfit = pool->misfits->pdata[i], *joint = text->len ? "; " : "";
        const Port *port = i < ports_count(outputs) ? ports_at(outputs, i) : NULL;
        char room[2][NUMBER_SIZE];
        if (port && (misfit || port_get(port, pool->outputs) != port_get(port, expected)))
            g_string_append_printf(text, "%s%s is %s, expected %s", joint, port->name,
                                   misfit ? misfit : port_text(port, port_get(port, pool->outputs), room[0]),
                                   port_text(port, port_get(port, expected), room[1]));
        else if (misfit)
            g_string_append_printf(text, "%s%s is %s, but the suite has no such output", joint,
                                   (const char *)pool->strays->pdata[i - ports_count(outputs)] + 1, misfit);
    }
    for (guint i = 0; !pool->misuse && i < pool->strays->len; i++)
        if (*(const char *)pool->strays->pdata[i] == '<')
            g_string_append_printf(text, "; the suite has no input %s",
                                   (const char *)pool->strays->pdata[i] + 1);
    g_strlcpy(remark, text->str, REMARK_SIZE);
}
