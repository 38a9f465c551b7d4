#include "engine/suites/route/controller.h"

#include "engine/suites/ports.h"
#include "engine/suites/route/table.h"
#include "reports/document.h"

enum { FOREIGN_OF_EACH_KIND = 8, LINE_WIDTH = 90 };

typedef enum Equipment { ROUTES, SECTIONS, POINTS, SIGNALS, EQUIPMENT_COUNT } Equipment;

typedef struct Writer {
    Arena *arena;
    const json_t *table;
    GPtrArray *names[EQUIPMENT_COUNT]; // the route's own, and then foreign ones
    guint own[EQUIPMENT_COUNT];
    GString *out;
    const char *joint; // that goes before the next item of a list
} Writer;

static bool lists(const json_t *table, Role role, const char *name) {
    for (size_t i = 0; i < field_size(table, role_name(role)); i++)
        if (!strcmp(text_or_empty(field_item(table, role_name(role), i)), name))
            return true;
    return false;
}

static void gather(Writer *writer, const json_t *table) {
    static const Equipment KINDS[] = {SECTIONS, SIGNALS, POINTS, POINTS, SIGNALS, ROUTES};
    for (Role role = 0; role < G_N_ELEMENTS(KINDS); role++)
        for (size_t i = 0; i < field_size(table, role_name(role)); i++) {
            const char *name = text_or_empty(field_item(table, role_name(role), i));
            GPtrArray *names = writer->names[KINDS[role]];
            if ((table == writer->table || names->len < writer->own[KINDS[role]] + FOREIGN_OF_EACH_KIND) &&
                !(role == ROLE_CONFLICTS && field_is(writer->table, "route", name)) &&
                !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
                g_ptr_array_add(names, (void *)name);
        }
}

// The elements of conflicting routes are the likeliest to be mistaken for the route's own, so they come
// first.
static void gather_all(Writer *writer, const json_t *tables) {
    gather(writer, writer->table);
    for (Equipment kind = 0; kind < EQUIPMENT_COUNT; kind++)
        writer->own[kind] = writer->names[kind]->len;
    for (guint i = 0; i < writer->own[ROUTES]; i++)
        gather(writer, json_object_get(tables, writer->names[ROUTES]->pdata[i]));
    const char *route = NULL;
    const json_t *other = NULL;
    json_object_foreach((json_t *)tables, route, other)
        gather(writer, other);
}

static const char *port(const Writer *writer, Equipment kind, guint index, const char *suffix) {
    const char *name = writer->names[kind]->pdata[index];
    return name_literal(writer->arena, kind == ROUTES ? arena_printf(writer->arena, "route_%s", name)
                                                      : arena_printf(writer->arena, "%s_%s", name, suffix));
}

G_GNUC_PRINTF(2, 3) static void line(Writer *writer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_string_append_c(writer->out, '\n');
    g_string_append_vprintf(writer->out, format, arguments);
    va_end(arguments);
    writer->joint = NULL;
}

G_GNUC_PRINTF(3, 4) static void item(Writer *writer, const char *joint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const bool full = strlen(strrchr(writer->out->str, '\n')) + strlen(text) > LINE_WIDTH;
    g_string_append_printf(writer->out, "%s%s%s", writer->joint ? joint : "", full ? "\n        " : " ",
                           text);
    writer->joint = joint;
}

static void declare(Writer *writer, bool foreign) {
    static const struct {
        const char *direction;
        Equipment kind;
        const char *suffix;
        const char *type;
    } PORTS[] = {
        {"input", ROUTES, "", "{FREE, MARKED, ALLOCATING, LOCKED, OCCUPIED}"},
        {"input", SECTIONS, "occ", "BOOL"},
        {"input", SECTIONS, "locked", "BOOL"},
        {"input", POINTS, "pos", "{PLUS, MINUS}"},
        {"input", SIGNALS, "act", "{HALT, GO}"},
        {"output", SECTIONS, "lock", "BOOL"},
        {"output", POINTS, "throw", "{NONE, PLUS, MINUS}"},
        {"output", SIGNALS, "show", "{NONE, HALT, GO}"},
    };
    for (size_t p = 0; p < G_N_ELEMENTS(PORTS); p++) {
        const Equipment kind = PORTS[p].kind;
        const guint from = foreign ? writer->own[kind] : 0,
                    to = foreign ? writer->names[kind]->len : writer->own[kind];
        if (from == to)
            continue;
        line(writer, "%s", PORTS[p].direction);
        for (guint i = from; i < to; i++)
            item(writer, ",", "%s", port(writer, kind, i, PORTS[p].suffix));
        item(writer, "", ": %s", PORTS[p].type);
    }
}

static const char *lie_of(const Writer *writer, guint point) {
    return lists(writer->table, ROLE_NORMAL, writer->names[POINTS]->pdata[point]) ? "PLUS" : "MINUS";
}

// The position on the path of the section that the point lies in. A flank point counts as in the last.
static guint place_of(const Writer *writer, guint point) {
    guint place = writer->own[SECTIONS] - 1;
    g_ptr_array_find_with_equal_func(writer->names[SECTIONS],
                                     table_section_of(writer->table, writer->names[POINTS]->pdata[point]),
                                     g_str_equal, &place);
    return MIN(place, writer->own[SECTIONS] - 1);
}

static bool signal_is(const Writer *writer, guint signal, Role role) {
    return lists(writer->table, role, writer->names[SIGNALS]->pdata[signal]);
}

static void define_allocation(Writer *writer) {
    line(writer, "define cancelled == cancel & not(request)");
    line(writer, "define no_conflicts ==");
    for (guint i = 0; i < writer->own[SECTIONS]; i++)
        item(writer, " &", "not(%s) & not(%s)", port(writer, SECTIONS, i, "locked"),
             port(writer, SECTIONS, i, "occ"));
    for (guint i = 0; i < writer->own[ROUTES]; i++)
        item(writer, " &", "%s /: {ALLOCATING, LOCKED}", port(writer, ROUTES, i, ""));
    line(writer, "define all_set ==");
    for (guint i = 0; i < writer->own[POINTS]; i++)
        item(writer, " &", "%s = %s", port(writer, POINTS, i, "pos"), lie_of(writer, i));
    for (guint i = 0; i < writer->own[SIGNALS]; i++)
        if (signal_is(writer, i, ROLE_SIGNALS))
            item(writer, " &", "%s = HALT", port(writer, SIGNALS, i, "act"));
    if (!writer->joint)
        item(writer, "", "TRUE");
}

// In mode 0 the route is locked, and in mode n the train's rear is in the n-th section.
static void define_violation(Writer *writer, guint mode) {
    const guint held = mode ? mode - 1 : 0;
    line(writer, "define unsafe_%u ==", mode);
    for (guint i = held; i < writer->own[SECTIONS]; i++)
        item(writer, " or", "%s", port(writer, SECTIONS, i, "locked"));
    for (guint i = mode + 1; i < writer->own[SECTIONS]; i++)
        item(writer, " or", "(%s & not(%s))", port(writer, SECTIONS, i, "occ"),
             port(writer, SECTIONS, i - 1, "occ"));
    for (guint i = 0; i < writer->own[POINTS]; i++)
        if (place_of(writer, i) >= held)
            item(writer, " or", "%s /= %s", port(writer, POINTS, i, "pos"), lie_of(writer, i));
    for (guint i = 0; i < writer->own[SIGNALS]; i++)
        if (signal_is(writer, i, ROLE_SIGNALS))
            item(writer, " or", "%s = GO", port(writer, SIGNALS, i, "act"));
}

static void set(Writer *writer, const char *output, const char *value) {
    if (!writer->joint)
        line(writer, "    set");
    item(writer, ",", "%s = %s", output, value);
}

static void set_signals(Writer *writer, Role role, const char *aspect) {
    for (guint i = 0; i < writer->own[SIGNALS]; i++)
        if (signal_is(writer, i, role))
            set(writer, port(writer, SIGNALS, i, "show"), aspect);
}

static void set_section(Writer *writer, guint section, bool held) {
    set(writer, port(writer, SECTIONS, section, "lock"), held ? "TRUE" : "FALSE");
    for (guint i = 0; i < writer->own[POINTS]; i++)
        if (place_of(writer, i) == section)
            set(writer, port(writer, POINTS, i, "throw"), held ? lie_of(writer, i) : "NONE");
}

static void write_setting_states(Writer *writer) {
    line(writer, "\nstate FREE");
    for (guint i = 0; i < writer->own[SECTIONS]; i++)
        set_section(writer, i, false);
    for (guint i = 0; i < writer->own[SIGNALS]; i++)
        set(writer, port(writer, SIGNALS, i, "show"), "NONE");
    line(writer, "    when request goto MARKED");
    line(writer, "state MARKED");
    line(writer, "    when cancelled goto FREE");
    line(writer, "    when not(cancelled) & no_conflicts goto ALLOCATING");
    line(writer, "state ALLOCATING");
    for (guint i = 0; i < writer->own[SECTIONS]; i++)
        set_section(writer, i, true);
    set_signals(writer, ROLE_SIGNALS, "HALT");
    line(writer, "    when cancelled goto FREE");
    line(writer, "    when not(cancelled) & all_set goto LOCKED");
    line(writer, "state LOCKED");
    set_signals(writer, ROLE_ENTRY, "GO");
    const char *entered = port(writer, SECTIONS, 0, "occ");
    line(writer, "    when unsafe_0 goto SAFE");
    line(writer, "    when not(unsafe_0) & %s goto OCCUPIED_1", entered);
    line(writer, "    when not(unsafe_0) & not(%s) & cancelled goto FREE", entered);
}

static void write_occupied_state(Writer *writer, guint mode) {
    line(writer, "state OCCUPIED_%u", mode);
    if (mode == 1)
        set_signals(writer, ROLE_ENTRY, "HALT");
    else
        set_section(writer, mode - 2, false);
    line(writer, "    when unsafe_%u goto SAFE", mode);
    line(writer, "    when not(unsafe_%u) & not(%s)", mode, port(writer, SECTIONS, mode - 1, "occ"));
    if (mode < writer->own[SECTIONS])
        g_string_append_printf(writer->out, " & %s goto OCCUPIED_%u", port(writer, SECTIONS, mode, "occ"),
                               mode + 1);
    else
        g_string_append(writer->out, " goto FREE");
}

static bool check_table(const Writer *writer, Diagnostics *diagnostics) {
    const char *route = field_text(writer->table, "route");
    if (!writer->own[SECTIONS])
        return diagnose_error(diagnostics, NOWHERE, "route '%s' has no path, so it has no controller", route);
    if (writer->own[SECTIONS] != field_size(writer->table, role_name(ROLE_PATH)))
        return diagnose_error(diagnostics, NOWHERE, "the path of route '%s' has a section twice", route);
    for (guint i = 0; i < writer->own[POINTS]; i++) {
        const char *point = writer->names[POINTS]->pdata[i];
        if (lists(writer->table, ROLE_NORMAL, point) && lists(writer->table, ROLE_REVERSE, point))
            return diagnose_error(diagnostics, NOWHERE, "route '%s' needs point '%s' both normal and reverse",
                                  route, point);
    }
    return true;
}

const char *controller_text(Arena *arena, const json_t *tables, const json_t *table,
                            Diagnostics *diagnostics) {
    g_autoptr(GString) out = g_string_new("input request, cancel : BOOL\noutput error : BOOL");
    Writer writer = {.arena = arena, .table = table, .out = out};
    for (Equipment kind = 0; kind < EQUIPMENT_COUNT; kind++)
        writer.names[kind] = arena_list(arena);
    gather_all(&writer, tables);
    if (!check_table(&writer, diagnostics))
        return NULL;
    declare(&writer, false);
    line(&writer, "\n// Other elements of the station, which this route must ignore and leave alone.");
    declare(&writer, true);
    line(&writer, "%s", "");
    define_allocation(&writer);
    for (guint mode = 0; mode <= writer.own[SECTIONS]; mode++)
        define_violation(&writer, mode);
    write_setting_states(&writer);
    for (guint mode = 1; mode <= writer.own[SECTIONS]; mode++)
        write_occupied_state(&writer, mode);
    line(&writer, "state SAFE");
    set(&writer, "error", "TRUE");
    set_signals(&writer, ROLE_ENTRY, "HALT");
    return arena_printf(arena, "%s\n", out->str);
}
