#include "engine/abstract/cases.h"

#include "engine/abstract/combinations.h"
#include "engine/suites/model/model.h"
#include "engine/suites/route/controller.h"
#include "reports/document.h"
#include "rules/reference/evaluate.h"

enum { NEIGHBOURS = 32, MOST_CASES = 100000 };

typedef struct Binding {
    Arena *arena;
    const Plot *plot;
    RouteCases *route;
    const Pattern *pattern;
    Diagnostics *diagnostics;
} Binding;

// The conflicting routes and the first few supply the foreign elements; to go through all of them for each
// route would take quadratic time.
static const json_t *neighbours(Arena *arena, const json_t *tables, const json_t *table) {
    json_t *some = arena_json(arena, json_object());
    const char *name = NULL;
    json_t *other = NULL;
    json_object_foreach((json_t *)tables, name, other) {
        if (json_object_size(some) == NEIGHBOURS)
            break;
        json_object_set(some, name, other);
    }
    for (size_t i = 0; i < field_size(table, role_name(ROLE_CONFLICTS)); i++) {
        name = text_or_empty(field_item(table, role_name(ROLE_CONFLICTS), i));
        if (json_object_get(tables, name))
            json_object_set(some, name, json_object_get(tables, name));
    }
    return some;
}

static bool add_state_port(Arena *arena, const Script *script, Ports *outputs, Diagnostics *diagnostics) {
    const Ports symbols = ports_of_symbols(arena, script->state_port.text);
    Port *port = ports_at(&symbols, 0);
    for (uint32_t i = 0; i < script->states->len; i++)
        port_member(port, script_state(script, i)->name.text);
    port->wide = false;
    return ports_add(outputs, *port) ||
           diagnose_error(diagnostics, script->state_port.place, "the controller has an output '%s' already",
                          port->name);
}

// Only the ports are taken from the model.
static Suite *empty_suite(Arena *arena, const Plot *plot, const json_t *table, Diagnostics *diagnostics) {
    const char *text = controller_text(arena, neighbours(arena, plot->tables, table), table, diagnostics);
    const char *name = arena_printf(arena, "route %s", field_text(table, "route"));
    Model *model = text ? model_read(arena, source_from_text(arena, name, text), diagnostics) : NULL;
    if (!model ||
        (plot->script->state_port.text && !add_state_port(arena, plot->script, &model->outputs, diagnostics)))
        return NULL;
    Suite *suite = suite_new(arena, model->inputs, model->outputs, 0);
    suite->table = (json_t *)table;
    return suite;
}

static const char *state_text(const Binding *binding, Evaluation *evaluation, StateUse use) {
    const char *name = script_state(binding->plot->script, use.state)->name.text;
    const Value value = use.argument ? evaluate(evaluation, use.argument) : EMPTY_SET;
    return use.argument && !failed(evaluation)
               ? arena_printf(binding->arena, "%s(%s)", name,
                              value_text(binding->arena, use.argument->type, value, 0))
               : name;
}

static const char *binding_text(const Binding *binding, const Evaluation *evaluation) {
    const Binder *binder = formula_outermost(binding->pattern->formula);
    const char *text = "";
    for (uint32_t i = 0; i < binder->count; i++) {
        const Variable *variable = binder->variables[i];
        text = arena_printf(
            binding->arena, "%s%s%s = %s", text, i ? ", " : "", variable->name,
            value_text(binding->arena, variable->type, evaluation->variables[variable->slot], 0));
    }
    return text;
}

static void restrict_input(Case *item, const Condition *condition, const Port *port) {
    Dial *dial = item->dials;
    while (dial < item->dials + item->dial_count && dial->port != port)
        dial++;
    if (dial == item->dials + item->dial_count) {
        const unsigned every = (1U << g_strv_length((char **)condition->kind->members)) - 1;
        item->dials[item->dial_count++] = (Dial){port, every, every};
    }
    dial->holding &= condition->values;
    if (condition->part != PART_FAILING)
        dial->allowed &= condition->values;
}

static bool apply(const Binding *binding, Case *item, const Condition *condition, const char *name) {
    const Suite *suite = binding->route->suite;
    const Port *port = ports_find(condition->kind->output ? &suite->outputs : &suite->inputs, name);
    if (!port)
        return diagnose_error(binding->diagnostics, condition->place,
                              "the controller of route '%s' has no port '%s'", binding->route->name, name);
    if (!condition->kind->output) {
        restrict_input(item, condition, port);
        return true;
    }
    const uint8_t change = (uint8_t)__builtin_ffs((int)condition->values);
    if (item->changes[port->offset] && item->changes[port->offset] != change)
        return diagnose_error(binding->diagnostics, condition->place,
                              "for route '%s', the test '%s' expects two values of '%s'",
                              binding->route->name, binding->pattern->test->name.text, name);
    item->changes[port->offset] = change;
    return true;
}

static bool mention(const Binding *binding, Evaluation *evaluation, Case *item, guint index) {
    const Condition *condition = &g_array_index(binding->pattern->conditions, Condition, index);
    item->mentions[index] = (Mention){condition, EMPTY_SET};
    if (!condition->elements)
        return apply(binding, item, condition, condition->kind->name);
    const Value value = evaluate(evaluation, condition->elements);
    if (failed(evaluation))
        return false;
    const Value set =
        value_copy(binding->arena, value.tag == VALUE_SET ? value : value_sorted_set(&value, 1));
    item->mentions[index].elements = set;
    for (uint32_t i = 0; i < set.count; i++) {
        const Value element = set.items[i];
        const char *name = element.tag == VALUE_STRING
                               ? element.text
                               : value_text(evaluation->arena, condition->element_type, element, 0);
        g_autofree char *port = g_strconcat(condition->kind->prefix, name, condition->kind->suffix, NULL);
        if (!apply(binding, item, condition, port))
            return false;
    }
    return true;
}

static bool add_case(Evaluation *evaluation, void *data) {
    const Binding *binding = data;
    const Pattern *pattern = binding->pattern;
    const Suite *suite = binding->route->suite;
    Arena *arena = binding->arena;
    if (binding->route->cases->len == MOST_CASES)
        return diagnose_error(binding->diagnostics, pattern->test->name.place,
                              "with this test, route '%s' has more than %d bindings; narrow its [for]",
                              binding->route->name, MOST_CASES);
    const ArenaMark mark = arena_mark(evaluation->arena);
    Case *item = ARENA_NEW(arena, Case);
    *item = (Case){pattern,
                   binding_text(binding, evaluation),
                   state_text(binding, evaluation, pattern->from),
                   state_text(binding, evaluation, pattern->to),
                   ARENA_ARRAY(evaluation->arena, Dial, ports_count(&suite->inputs)),
                   .mentions = ARENA_ARRAY(arena, Mention, pattern->conditions->len),
                   .changes = arena_zero(arena, suite->outputs.width)};
    for (guint i = 0; i < pattern->conditions->len; i++)
        if (!mention(binding, evaluation, item, i))
            return false;
    item->dials = arena_copy(arena, item->dials, item->dial_count * sizeof(Dial));
    arena_release(evaluation->arena, mark);
    item->first = combination_first(arena, item, suite->inputs.width);
    g_ptr_array_add(binding->route->cases, item);
    return true;
}

static bool bind_all(Binding *binding, const Value *fixed) {
    g_autoptr(Arena) values = arena_new();
    const Mutant unmutated = {0};
    Evaluation evaluation = evaluation_new(values, binding->arena, binding->pattern->formula, &unmutated);
    memcpy(evaluation.variables, fixed, FIXED_COUNT * sizeof(Value));
    if (evaluate_bindings(&evaluation, &binding->pattern->entities, add_case, binding))
        return true;
    return failed(&evaluation) &&
           diagnose_error(binding->diagnostics, evaluation.fault.node->place,
                          "in the test '%s' for route '%s', '%s' %s", binding->pattern->test->name.text,
                          binding->route->name, node_text(values, evaluation.fault.node),
                          evaluation.fault.reason);
}

static void follow(Arena *arena, const Script *script, uint32_t width, const Case *prior, Case *item) {
    item->prior = prior;
    item->length = prior ? prior->length + 1 : 1;
    item->outputs = prior ? arena_copy(arena, prior->outputs, width) : arena_zero(arena, width);
    for (uint32_t i = 0; i < width; i++)
        if (item->changes[i])
            item->outputs[i] = (uint8_t)(item->changes[i] - 1);
    if (script->state_port.text)
        item->outputs[width - 1] = (uint8_t)item->pattern->to.state;
}

// Breadth first, so each state is reached by a shortest chain, and among those by the earliest tests.
static void chain(Arena *arena, const Script *script, const RouteCases *route) {
    const char *initial = script_state(script, 0)->name.text;
    GHashTable *reached = arena_name_table(arena);
    GPtrArray *arrivals = arena_list(arena);
    g_hash_table_add(reached, (void *)initial);
    g_ptr_array_add(arrivals, NULL);
    for (guint next = 0; next < arrivals->len; next++) {
        const Case *prior = arrivals->pdata[next];
        for (guint i = 0; i < route->cases->len; i++) {
            Case *item = route->cases->pdata[i];
            if (item->length || strcmp(item->from, prior ? prior->to : initial) != 0)
                continue;
            follow(arena, script, route->suite->outputs.width, prior, item);
            if (item->first && g_hash_table_add(reached, (void *)item->to))
                g_ptr_array_add(arrivals, item);
        }
    }
}

RouteCases *route_cases(Arena *arena, const Plot *plot, const json_t *table, Diagnostics *diagnostics) {
    RouteCases *route = ARENA_NEW(arena, RouteCases);
    *route = (RouteCases){field_text(table, "route"), .suite = empty_suite(arena, plot, table, diagnostics),
                          .cases = arena_list(arena)};
    if (!route->suite)
        return NULL;
    Value fixed[FIXED_COUNT];
    roles_bind(arena, plot->roles, table, &route->suite->inputs, fixed);
    route->route = fixed[FIXED_ROUTE];
    for (guint i = 0; i < plot->patterns->len; i++)
        if (!bind_all(&(Binding){arena, plot, route, plot->patterns->pdata[i], diagnostics}, fixed))
            return NULL;
    chain(arena, plot->script, route);
    return route;
}

void case_add_test(const Case *item, const uint8_t *inputs, Suite *suite) {
    const size_t start = suite->steps->len;
    for (uint32_t i = 0; i < item->length; i++)
        suite_add_step(suite);
    for (const Case *step = item; step; step = step->prior) {
        uint8_t *row = (uint8_t *)suite_inputs(suite, start + step->length - 1);
        memcpy(row, step == item ? inputs : step->first, suite->inputs.width);
        memcpy(row + suite->inputs.width, step->outputs, suite->outputs.width);
    }
    suite_end_test(suite);
}
