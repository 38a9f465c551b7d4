#include "engine/suites/blueprint.h"

#include "engine/describe.h"
#include "engine/suites/drawing/partition.h"
#include "engine/suites/drawing/strategies.h"
#include "engine/suites/route/controller.h"
#include "reports/document.h"

static const double MOST_BYTES = 2e9;

const char *method_name(Method method) {
    static const char *const NAMES[] = {"w", "wp", "h", "best"};
    return NAMES[method];
}

const char *strategy_name(Strategy strategy) {
    static const char *const NAMES[STRATEGY_COUNT] = {"1", "2", "3", "4", "random", "random"};
    return NAMES[strategy];
}

static Blueprint *of_model(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    const Model *model = source ? model_read(arena, source, diagnostics) : NULL;
    const Abstraction *abstraction = model ? abstraction_new(model, diagnostics) : NULL;
    if (!abstraction)
        return NULL;
    const Blueprint blueprint = {arena, source->path, source, &abstraction->machine,
                                 .abstraction = abstraction};
    return arena_copy(arena, &blueprint, sizeof blueprint);
}

Blueprint *blueprint_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    if (!mealy_is_named(file.path))
        return of_model(arena, source_read(arena, file, diagnostics), diagnostics);
    const Mealy *machine = mealy_read(arena, file, diagnostics);
    if (!machine)
        return NULL;
    const Blueprint blueprint = {arena, file.path, machine->source, .machine = machine};
    return arena_copy(arena, &blueprint, sizeof blueprint);
}

Blueprint *blueprint_of_route(Arena *arena, const json_t *tables, const json_t *table,
                              Diagnostics *diagnostics) {
    const char *text = controller_text(arena, tables, table, diagnostics);
    const char *name = arena_printf(arena, "route %s", field_text(table, "route"));
    Blueprint *blueprint = text ? of_model(arena, source_from_text(arena, name, text), diagnostics) : NULL;
    if (blueprint)
        blueprint->table = arena_json(arena, json_deep_copy(table));
    return blueprint;
}

static bool ports_match(const Ports *ours, const Ports *theirs) {
    g_autoptr(Arena) arena = arena_new();
    bool same = ports_count(ours) == ports_count(theirs);
    for (uint32_t i = 0; same && i < ports_count(ours); i++)
        same = !strcmp(ports_at(ours, i)->name, ports_at(theirs, i)->name) &&
               !strcmp(port_type_text(arena, ports_at(ours, i)), port_type_text(arena, ports_at(theirs, i)));
    return same;
}

bool blueprint_adopt(const Blueprint *blueprint, Suite *suite) {
    const Mealy *machine = blueprint->machine;
    if (blueprint->abstraction)
        return !suite->symbolic && ports_match(&blueprint->abstraction->model->inputs, &suite->inputs) &&
               ports_match(&blueprint->abstraction->model->outputs, &suite->outputs);
    if (!suite->symbolic)
        return false;
    for (uint32_t i = 0; i < machine->inputs; i++)
        port_member(ports_at(&suite->inputs, 0), machine->input_names[i]);
    for (uint32_t i = 0; i < machine->outputs; i++)
        port_member(ports_at(&suite->outputs, 0), machine->output_names[i]);
    return ports_at(&suite->inputs, 0)->members->len == machine->inputs;
}

static uint32_t answer_symbol(const Mealy *machine, const Suite *suite, size_t step, uint32_t state) {
    const Port *input = ports_at(&suite->inputs, 0);
    Port *output = ports_at(&suite->outputs, 0);
    const char *name = input->members->pdata[(size_t)port_get(input, suite_inputs(suite, step))];
    uint32_t symbol = 0;
    while (strcmp(machine->input_names[symbol], name) != 0)
        symbol++;
    const size_t at = mealy_at(machine, state, symbol);
    port_put(output, (uint8_t *)suite_outputs(suite, step),
             port_member(output, machine->output_names[machine->output[at]]));
    return machine->next[at];
}

void blueprint_answer(const Blueprint *blueprint, Suite *suite) {
    const Model *model = blueprint->abstraction ? blueprint->abstraction->model : NULL;
    g_autofree double *values = g_new(double, ports_count(&suite->inputs));
    for (size_t test = 0; test < suite_tests(suite); test++) {
        uint32_t state = 0;
        for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
            uint8_t *outputs = (uint8_t *)suite_outputs(suite, step);
            if (!model) {
                state = answer_symbol(blueprint->machine, suite, step, state);
                continue;
            }
            for (uint32_t i = 0; i < ports_count(&suite->inputs); i++)
                values[i] = port_get(ports_at(&suite->inputs, i), suite_inputs(suite, step));
            memcpy(outputs, step > suite_start(suite, test) ? suite_outputs(suite, step - 1) : model->initial,
                   suite->outputs.width);
            state = model_step(model, state, values, outputs);
        }
    }
}

void blueprint_refine(Blueprint *blueprint) {
    if (blueprint->abstraction && !blueprint->pieces)
        blueprint->pieces = partition_refine(blueprint->abstraction);
}

// The machine with one input for each piece.
static const Mealy *refined(Arena *arena, Blueprint *blueprint) {
    blueprint_refine(blueprint);
    const Mealy *coarse = blueprint->machine;
    Mealy *fine = arena_copy(arena, coarse, sizeof *coarse);
    fine->inputs = blueprint->pieces->len;
    fine->next = ARENA_ARRAY(arena, uint32_t, mealy_at(fine, fine->states, 0));
    fine->output = ARENA_ARRAY(arena, uint32_t, mealy_at(fine, fine->states, 0));
    for (uint32_t state = 0; state < fine->states; state++)
        for (uint32_t piece = 0; piece < fine->inputs; piece++) {
            const size_t from = mealy_at(coarse, state, g_array_index(blueprint->pieces, Piece, piece).class);
            fine->next[mealy_at(fine, state, piece)] = coarse->next[from];
            fine->output[mealy_at(fine, state, piece)] = coarse->output[from];
        }
    return fine;
}

static bool fits(const Blueprint *blueprint, const Mealy *minimal, const Recipe *recipe,
                 Diagnostics *diagnostics) {
    const double steps = words_estimate(minimal, recipe->method, recipe->extra_states);
    const Model *model = blueprint->abstraction ? blueprint->abstraction->model : NULL;
    const double bytes =
        steps * (model ? model->inputs.width + model->outputs.width : 2 * (double)sizeof(double));
    if (steps <= (double)recipe->most_steps && bytes <= MOST_BYTES)
        return true;
    const char *limit =
        bytes <= MOST_BYTES
            ? arena_printf(blueprint->arena, "%" G_GUINT64_FORMAT " steps (--limit)", recipe->most_steps)
            : "2 GB of values";
    return diagnose_error(
        diagnostics, NOWHERE,
        "the suite of %s would have about %.3g steps, past the limit of %s; it has %u states and "
        "%u inputs, and each extra state multiplies it by the number of inputs",
        blueprint->name, steps, limit, minimal->states, minimal->inputs);
}

Suite *blueprint_suite(Arena *arena, Blueprint *blueprint, const Recipe *recipe, json_t *facts,
                       Diagnostics *diagnostics) {
    g_autoptr(Arena) scratch = arena_new();
    const bool fine = blueprint->abstraction && strategy_is_refined(recipe->strategy);
    const Mealy *minimal = mealy_minimal(scratch, fine ? refined(scratch, blueprint) : blueprint->machine);
    if (!fits(blueprint, minimal, recipe, diagnostics))
        return NULL;
    const Words words = words_complete(scratch, minimal, recipe->method, recipe->extra_states);
    Suite *suite = strategy_apply(arena, blueprint, recipe, &words, diagnostics);
    if (!suite || !facts)
        return suite;
    json_object_update_new(
        facts,
        json_pack(
            "{s:o, s:s, s:i, s:s?, s:o, s:b, s:i, s:i, s:i, s:o, s:o}", "model", json_text(blueprint->name),
            "method", method_name(recipe->method), "extra_states", recipe->extra_states, "strategy",
            blueprint->abstraction || recipe->strategy >= STRATEGY_RANDOM ? strategy_name(recipe->strategy)
                                                                          : NULL,
            "seed", json_count(recipe->seed), "complete", recipe->strategy < STRATEGY_RANDOM, "states",
            blueprint->machine->states, "minimal_states", minimal->states, "classes", minimal->inputs,
            "test_count", json_count(suite_tests(suite)), "step_count", json_count(suite_steps(suite))));
    return suite;
}
