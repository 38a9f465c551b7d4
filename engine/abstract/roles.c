#include "engine/abstract/roles.h"

#include "reports/document.h"

static const char *const NAMES[FIXED_COUNT] = {
    "the_path",           "the_entry", "the_normal",     "the_reverse",  "the_signals",   "the_conflicts",
    "the_point_sections", "the_route", "other_sections", "other_points", "other_signals", "other_routes"};

bool is_fixed_name(const char *name) {
    for (size_t i = 0; i < FIXED_COUNT; i++)
        if (!strcmp(NAMES[i], name))
            return true;
    return false;
}

// Looks through sets and sequences. A role that is not mapped is empty, so any type will do for it.
static Type *element_type(const Mapping *mapping, Role role, Role stand_in) {
    const Formula *formula = mapping->formulas[role] ? mapping->formulas[role] : mapping->formulas[stand_in];
    Type *type = (formula ? formula : mapping->formulas[ROLE_PATH])->root->type;
    while (type->tag == TYPE_SET || type->tag == TYPE_PAIR)
        type = type->tag == TYPE_SET ? type->first : type->second;
    return type;
}

static Type *fixed_type(Arena *arena, Type *const *elements, unsigned fixed) {
    switch (fixed) {
    case ROLE_PATH: return type_sequence(arena, elements[fixed]);
    case ROLE_POINT_SECTIONS: return type_relation(arena, elements[fixed], elements[ROLE_PATH]);
    case FIXED_ROUTE: return elements[fixed];
    default: return type_set(arena, elements[fixed]);
    }
}

const Roles *roles_new(Arena *arena, const Mapping *mapping, Diagnostics *diagnostics) {
    Type *route = mapping->formulas[ROLE_PATH]->root->type->first->first;
    Type *section = element_type(mapping, ROLE_PATH, ROLE_PATH);
    Type *point = element_type(mapping, ROLE_NORMAL, ROLE_REVERSE);
    Type *signal = element_type(mapping, ROLE_ENTRY, ROLE_SIGNALS);
    Roles *roles = ARENA_NEW(arena, Roles);
    *roles =
        (Roles){mapping,
                {section, signal, point, element_type(mapping, ROLE_REVERSE, ROLE_NORMAL),
                 element_type(mapping, ROLE_SIGNALS, ROLE_ENTRY),
                 mapping->formulas[ROLE_CONFLICTS] ? element_type(mapping, ROLE_CONFLICTS, ROLE_PATH) : route,
                 point, route, section, point, signal, route},
                arena_name_table(arena)};
    GHashTableIter defines;
    g_hash_table_iter_init(&defines, mapping->workspace->book->defines);
    for (void *name = NULL, *definition = NULL; g_hash_table_iter_next(&defines, &name, &definition);)
        g_hash_table_insert(roles->defines, name, definition);
    for (uint32_t i = 0; i < FIXED_COUNT; i++) {
        const Definition *twin = g_hash_table_lookup(roles->defines, NAMES[i]);
        if (twin) {
            diagnose_error(diagnostics, twin->place, "abstract tests need the name '%s'; rename this",
                           NAMES[i]);
            return NULL;
        }
        Node *body = node_new(arena, OP_VARIABLE, NOWHERE, 0);
        const Variable variable = {NAMES[i], NOWHERE, fixed_type(arena, roles->elements, i), i};
        body->variable = arena_copy(arena, &variable, sizeof variable);
        const Definition definition = {.name = NAMES[i], .body = body};
        g_hash_table_insert(roles->defines, (void *)NAMES[i],
                            arena_copy(arena, &definition, sizeof definition));
    }
    return roles;
}

// Adds nothing if the type has no element of the name.
static bool add_named(Arena *arena, const Roles *roles, unsigned fixed, const char *name, ValueList *list) {
    const Type *type = roles->elements[fixed];
    const Element *element =
        type->tag == TYPE_NAMED ? dataset_element(roles->mapping->dataset, type->domain, name) : NULL;
    int64_t number = element ? element->index : 0;
    if (!element && type->tag != TYPE_STRING &&
        !(type->tag == TYPE_INTEGER && text_to_integer(name, &number)))
        return false;
    value_list_add(arena, list, type->tag == TYPE_STRING ? value_string(name) : value_number(number));
    return true;
}

static Value point_sections(Arena *arena, const Roles *roles, const json_t *table) {
    ValueList pairs = {0};
    for (Role role = ROLE_NORMAL; role <= ROLE_REVERSE; role++)
        for (size_t i = 0; i < field_size(table, role_name(role)); i++) {
            const char *point = text_or_empty(field_item(table, role_name(role), i));
            ValueList pair = {0};
            if (add_named(arena, roles, ROLE_POINT_SECTIONS, point, &pair) &&
                add_named(arena, roles, ROLE_PATH, table_section_of(table, point), &pair))
                value_list_add(arena, &pairs, value_pair(arena, pair.items[0], pair.items[1]));
        }
    return value_list_set(&pairs);
}

// Those that have a port and are not the route's own.
static Value others(Arena *arena, const Roles *roles, unsigned fixed, const Ports *inputs, const Value *own) {
    static const struct {
        const char *prefix;
        const char *suffix;
        Role roles[2];
    } KINDS[] = {{"", "_occ", {ROLE_PATH, ROLE_PATH}},
                 {"", "_pos", {ROLE_NORMAL, ROLE_REVERSE}},
                 {"", "_act", {ROLE_ENTRY, ROLE_SIGNALS}},
                 {"route_", "", {ROLE_CONFLICTS, ROLE_CONFLICTS}}};
    const unsigned kind = fixed - FIXED_SECTIONS;
    const size_t before = strlen(KINDS[kind].prefix), around = before + strlen(KINDS[kind].suffix);
    ValueList list = {0};
    for (uint32_t i = 0; i < ports_count(inputs); i++) {
        const char *port = ports_at(inputs, i)->name;
        if (g_str_has_prefix(port, KINDS[kind].prefix) && g_str_has_suffix(port, KINDS[kind].suffix) &&
            add_named(arena, roles, fixed, arena_text(arena, port + before, strlen(port) - around), &list))
            list.count -= value_has(own[KINDS[kind].roles[0]], list.items[list.count - 1]) ||
                          value_has(own[KINDS[kind].roles[1]], list.items[list.count - 1]);
    }
    return value_list_set(&list);
}

void roles_bind(Arena *arena, const Roles *roles, const json_t *table, const Ports *inputs,
                Value *variables) {
    Value path = EMPTY_SET;
    for (Role role = 0; role < ROLE_POINT_SECTIONS; role++) {
        ValueList list = {0};
        for (size_t i = 0; i < field_size(table, role_name(role)); i++)
            add_named(arena, roles, role, text_or_empty(field_item(table, role_name(role), i)), &list);
        if (role == ROLE_PATH)
            path = value_sequence(arena, list.items, list.count);
        variables[role] = value_list_set(&list);
    }
    for (unsigned fixed = FIXED_SECTIONS; fixed < FIXED_COUNT; fixed++)
        variables[fixed] = others(arena, roles, fixed, inputs, variables);
    variables[ROLE_PATH] = path;
    variables[ROLE_POINT_SECTIONS] = point_sections(arena, roles, table);
    ValueList route = {0};
    variables[FIXED_ROUTE] =
        add_named(arena, roles, FIXED_ROUTE, field_text(table, "route"), &route) ? *route.items : EMPTY_SET;
}
