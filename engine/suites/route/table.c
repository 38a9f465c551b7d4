#include "engine/suites/route/table.h"

#include "datasets/formula/parser.h"
#include "engine/describe.h"
#include "reports/document.h"
#include "rules/reference/evaluate.h"

// A formula in quotes or on several lines does not stand in the file as it is.
static Place span_of(Arena *arena, Named text, Role role) {
    const Source *file = text.place.source;
    if (text.place.length == strlen(text.text) &&
        !strncmp(file->text + text.place.offset, text.text, text.place.length))
        return text.place;
    const Source *source =
        source_from_text(arena, arena_printf(arena, "%s, %s", file->path, role_name(role)), text.text);
    return (Place){source, 0, source->length};
}

static bool is_relation(const Type *type) {
    return type->tag == TYPE_SET && type->first->tag == TYPE_PAIR;
}

static bool is_numbered(const Type *type) {
    return type->tag == TYPE_PAIR && type->first->tag == TYPE_INTEGER;
}

static const Column *ordered_column(const Formula *formula) {
    const Node *root = formula->root;
    return root->op == OP_COLUMN && root->column->shape == SHAPE_LIST ? root->column : NULL;
}

static bool check_shape(const Mapping *mapping, Role role, Diagnostics *diagnostics) {
    Arena *arena = mapping->workspace->arena;
    const Node *root = mapping->formulas[role]->root;
    if (!is_relation(root->type))
        return diagnose_error(diagnostics, root->place,
                              "'%s' must be a column or a relation, but this is a %s", role_name(role),
                              type_text(arena, root->type));
    const Type *value = root->type->first->second;
    if (role == ROLE_PATH)
        return ordered_column(mapping->formulas[role]) ||
               is_numbered(value->tag == TYPE_SET ? value->first : value) ||
               diagnose_error(
                   diagnostics, root->place,
                   "a path needs an order; declare its column with 'cell: list', or give sequences");
    Type *routes = mapping->formulas[ROLE_PATH]->root->type->first->first;
    return role == ROLE_POINT_SECTIONS || type_equal(root->type->first->first, routes) ||
           diagnose_error(diagnostics, root->place, "'%s' must have the keys of 'path', which are of %s",
                          role_name(role), type_text(arena, routes));
}

const Mapping *mapping_open(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Request with_defines = *request;
    with_defines.operand = "btrue";
    const Workspace *workspace = workspace_open(arena, &with_defines, NEED_INPUT | NEED_FORMULA, diagnostics);
    if (!workspace)
        return NULL;
    const Named *written = workspace->project->controller;
    if (!written[ROLE_PATH].text || workspace->stations->len > 1) {
        diagnose_error(
            diagnostics, (Place){workspace->project->source, 0, 0}, "%s",
            written[ROLE_PATH].text
                ? "the project has several data sets; choose one with --dataset"
                : "route controllers need a project file with a 'controller' that names the columns for "
                  "path, entry, normal, reverse, signals and conflicts");
        return NULL;
    }
    Mapping *mapping = ARENA_NEW(arena, Mapping);
    *mapping = (Mapping){workspace, .dataset = ((const Station *)workspace->stations->pdata[0])->dataset};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!written[role].text)
            continue;
        const Node *node =
            formula_parse(arena, workspace->lexicon, span_of(arena, written[role], role), diagnostics);
        mapping->formulas[role] =
            node ? formula_prepare(arena, (Names){mapping->dataset, workspace->book->defines}, node,
                                   diagnostics)
                 : NULL;
        if (!mapping->formulas[role] || !check_shape(mapping, role, diagnostics))
            return NULL;
    }
    return mapping;
}

typedef struct Collector {
    Arena *arena;
    json_t *tables;
    json_t *sections; // of all points
    const char *only;
} Collector;

static const char *name_of(Arena *arena, const Type *type, Value value) {
    return type->tag == TYPE_STRING ? value.text : value_text(arena, type, value, 0);
}

// NULL for a route that is left out.
static json_t *table_of(const Collector *collector, const char *route) {
    if (!json_object_get(collector->tables, route) && (!collector->only || !strcmp(collector->only, route))) {
        json_t *table = json_pack("{s:s}", "route", route);
        for (Role role = 0; role < ROLE_COUNT; role++)
            json_object_set_new(table, role_name(role),
                                role == ROLE_POINT_SECTIONS ? json_object() : json_array());
        json_object_set_new(collector->tables, route, table);
    }
    return json_object_get(collector->tables, route);
}

// Sets are sorted, so numbered items come in their order.
static void add_names(Arena *arena, const Type *type, Value value, json_t *names) {
    if (type->tag == TYPE_SET)
        for (uint32_t i = 0; i < value.count; i++)
            add_names(arena, type->first, value.items[i], names);
    else if (is_numbered(type))
        add_names(arena, type->second, value_second(value), names);
    else
        json_array_append_new(names, json_text(name_of(arena, type, value)));
}

static void collect_list(const Collector *collector, const Column *column, const Mutant *mutant) {
    for (uint32_t key = 0; key < column->keys.count; key++) {
        json_t *table =
            table_of(collector, name_of(collector->arena, column->key_type, column->keys.items[key]));
        const Cell cell = mutant_cell(mutant, column, key);
        for (uint32_t i = 0; table && i < cell.count; i++)
            add_names(collector->arena, column->value_type, column->values.items[cell.items[i]],
                      json_object_get(table, role_name(ROLE_PATH)));
    }
}

static void collect_pairs(const Collector *collector, Role role, const Type *pair, Value relation) {
    for (uint32_t i = 0; i < relation.count; i++) {
        const char *key = name_of(collector->arena, pair->first, value_first(relation.items[i]));
        const Value value = value_second(relation.items[i]);
        if (role == ROLE_POINT_SECTIONS)
            json_object_set_new(collector->sections, key,
                                json_text(name_of(collector->arena, pair->second, value)));
        else if (table_of(collector, key))
            add_names(collector->arena, pair->second, value,
                      json_object_get(table_of(collector, key), role_name(role)));
    }
}

static bool collect(const Collector *collector, const Formula *formula, Role role, const Mutant *mutant,
                    Diagnostics *diagnostics) {
    if (role == ROLE_PATH && ordered_column(formula)) {
        collect_list(collector, ordered_column(formula), mutant);
        return true;
    }
    g_autoptr(Arena) memos = arena_new();
    Evaluation evaluation = evaluation_new(collector->arena, memos, formula, mutant);
    const Value relation = evaluate(&evaluation, formula->root);
    if (failed(&evaluation))
        return diagnose_error(diagnostics, evaluation.fault.node->place, "'%s' %s",
                              node_text(collector->arena, evaluation.fault.node), evaluation.fault.reason);
    collect_pairs(collector, role, formula->root->type->first, relation);
    return true;
}

static void place_points(const json_t *sections, json_t *table) {
    for (Role role = ROLE_NORMAL; role <= ROLE_REVERSE; role++)
        for (size_t i = 0; i < field_size(table, role_name(role)); i++) {
            const char *point = text_or_empty(field_item(table, role_name(role), i));
            if (json_object_get(sections, point))
                json_object_set(json_object_get(table, role_name(ROLE_POINT_SECTIONS)), point,
                                json_object_get(sections, point));
        }
}

json_t *mapping_tables(const Mapping *mapping, const Mutant *mutant, const char *only,
                       Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const Collector collector = {arena, arena_json(arena, json_object()), arena_json(arena, json_object()),
                                 only};
    const Type *routes = mapping->formulas[ROLE_PATH]->root->type->first->first;
    for (uint32_t i = 0; routes->tag == TYPE_NAMED && i < type_size(routes); i++)
        table_of(&collector, routes->domain->elements->pdata[i]);
    if (only)
        table_of(&collector, only);
    for (Role role = 0; role < ROLE_COUNT; role++)
        if (mapping->formulas[role] &&
            !collect(&collector, mapping->formulas[role], role, mutant, diagnostics))
            return NULL;
    const char *route = NULL;
    json_t *table = NULL;
    json_object_foreach(collector.tables, route, table)
        place_points(collector.sections, table);
    return json_incref(collector.tables);
}

const json_t *tables_find(Arena *arena, const json_t *tables, const char *route, Diagnostics *diagnostics) {
    if (json_object_get(tables, route))
        return json_object_get(tables, route);
    Nearest nearest = {.wanted = route};
    const char *name = NULL;
    const json_t *table = NULL;
    json_object_foreach((json_t *)tables, name, table)
        nearest_offer(&nearest, name);
    diagnose_error(diagnostics, NOWHERE, "the table has no route '%s'%s", route,
                   nearest_hint(&nearest, arena));
    return NULL;
}

const char *table_section_of(const json_t *table, const char *point) {
    const char *section = field_text(json_object_get(table, role_name(ROLE_POINT_SECTIONS)), point);
    return *section ? section : point;
}
