#include "engine/suites/drawing/strategies.h"

#include "base/hash.h"
#include "engine/suites/drawing/boundary.h"
#include "engine/suites/drawing/partition.h"
#include "engine/suites/drawing/sampler.h"

enum { INNER_TRIES = 3, OTHER_STATES = 3 };

// Of the condition under which a class takes a state where it does. Found when it is first needed.
typedef struct Rim {
    bool known;
    bool inward; // the next member comes from inside
    Proposition boundary;
    Proposition faces;
} Rim;

typedef struct Drawing {
    const Abstraction *abstraction;
    const GArray *pieces;
    Strategy strategy;
    Logic *logic;
    Boundaries *boundaries;
    Sampler *sampler;
    Rim *rims; // by `mealy_at`
    Random random;
    double *values;
} Drawing;

static Rim *rim_of(Drawing *drawing, uint32_t state, uint32_t class) {
    const size_t at = mealy_at(&drawing->abstraction->machine, state, class);
    if (!drawing->rims[at].known) {
        const Proposition condition = drawing->abstraction->conditions[at];
        const GArray *faces = boundary_faces(drawing->boundaries, condition);
        drawing->rims[at] =
            (Rim){true, random_below(&drawing->random, 2), boundary_of(drawing->boundaries, condition),
                  logic_any(drawing->logic, (const Proposition *)(void *)faces->data, faces->len)};
    }
    return &drawing->rims[at];
}

static bool draw(Drawing *drawing, uint32_t class, Proposition where) {
    return sampler_draw(drawing->sampler, drawing->abstraction->classes[class], where, &drawing->random,
                        drawing->values);
}

// The guards that decide this step come first. Where the class lies clear of their edges, other states' do.
static bool draw_outer(Drawing *drawing, uint32_t state, uint32_t class) {
    for (int i = 0; i <= OTHER_STATES; i++) {
        const Rim *rim = rim_of(drawing, state, class);
        if (rim->faces != ALWAYS &&
            ((random_below(&drawing->random, 2) && draw(drawing, class, rim->boundary)) ||
             draw(drawing, class, rim->faces)))
            return true;
        state = random_below(&drawing->random, drawing->abstraction->machine.states);
    }
    return false;
}

// Most members are inner ones, and drawing any member is the cheaper question.
static bool draw_inner(Drawing *drawing, uint32_t class, Proposition boundary) {
    for (int i = 0; i < INNER_TRIES && draw(drawing, class, ALWAYS); i++) {
        logic_assign(drawing->logic, drawing->values);
        if (!logic_holds(drawing->logic, boundary))
            return true;
    }
    return draw(drawing, class, logic_not(boundary));
}

static bool draw_half_and_half(Drawing *drawing, uint32_t state, uint32_t class) {
    Rim *rim = rim_of(drawing, state, class);
    rim->inward = !rim->inward;
    return (rim->inward ? draw_inner(drawing, class, rim->boundary) : draw_outer(drawing, state, class)) ||
           draw(drawing, class, ALWAYS);
}

static bool draw_input(Drawing *drawing, uint32_t state, uint32_t letter) {
    const Ports *inputs = drawing->logic->inputs;
    switch (drawing->strategy) {
    case STRATEGY_FIXED:
        memcpy(drawing->values, drawing->abstraction->members[letter], ports_count(inputs) * sizeof(double));
        return true;
    case STRATEGY_MEMBERS: return draw(drawing, letter, ALWAYS);
    case STRATEGY_BOUNDARY: return draw_half_and_half(drawing, state, letter);
    case STRATEGY_REFINED:
        return sampler_draw(drawing->sampler, g_array_index(drawing->pieces, Piece, letter).holds, ALWAYS,
                            &drawing->random, drawing->values);
    default: return sampler_draw(drawing->sampler, ALWAYS, ALWAYS, &drawing->random, drawing->values);
    }
}

static bool add_test(Drawing *drawing, const uint32_t *word, size_t length, Suite *suite) {
    const Abstraction *abstraction = drawing->abstraction;
    const Model *model = abstraction->model;
    uint32_t mode = 0, state = 0;
    for (size_t i = 0; i < length; i++) {
        if (!draw_input(drawing, state, word[i]))
            return false;
        uint8_t *row = suite_add_step(suite), *outputs = row + suite->inputs.width;
        for (uint32_t port = 0; port < ports_count(&suite->inputs); port++)
            port_put(ports_at(&suite->inputs, port), row, drawing->values[port]);
        memcpy(outputs, i ? row - suite->outputs.width : model->initial, suite->outputs.width);
        mode = model_step(model, mode, drawing->values, outputs);
        if (drawing->strategy >= STRATEGY_RANDOM)
            continue;
        const uint32_t class = drawing->strategy == STRATEGY_REFINED
                                   ? g_array_index(drawing->pieces, Piece, word[i]).class
                                   : word[i];
        const size_t at = mealy_at(&abstraction->machine, state, class);
        if (!logic_holds(drawing->logic, abstraction->classes[class]) ||
            memcmp(outputs, abstraction->outputs[abstraction->machine.output[at]], suite->outputs.width) != 0)
            return false;
        state = abstraction->machine.next[at];
    }
    suite_end_test(suite);
    return true;
}

static Suite *of_model(Arena *arena, const Blueprint *blueprint, const Recipe *recipe, const Words *words,
                       Diagnostics *diagnostics) {
    g_autoptr(Arena) scratch = arena_new();
    const Abstraction *abstraction = blueprint->abstraction;
    const Model *model = abstraction->model;
    Drawing drawing = {abstraction,
                       blueprint->pieces,
                       recipe->strategy,
                       model->logic,
                       boundaries_new(model->logic),
                       sampler_new(scratch, model->logic, abstraction->solver),
                       ARENA_ARRAY(scratch, Rim, mealy_at(blueprint->machine, blueprint->machine->states, 0)),
                       random_stream(recipe->seed, hash_text(0, "members")),
                       ARENA_ARRAY(scratch, double, ports_count(&model->inputs))};
    Suite *suite = suite_new(arena, model->inputs, model->outputs, words->starts[words->count]);
    suite->table = blueprint->table;
    bool sound = true;
    for (size_t test = 0; sound && test < words->count; test++)
        sound = add_test(&drawing, words->inputs + words->starts[test],
                         words->starts[test + 1] - words->starts[test], suite);
    return solver_was_sure(abstraction->solver, (Place){model->source, 0, 0}, diagnostics) &&
                   (sound ||
                    diagnose_internal(diagnostics, "%s and its abstraction disagree", blueprint->name))
               ? suite
               : NULL;
}

static Suite *of_machine(Arena *arena, const Mealy *machine, const Recipe *recipe, const Words *words) {
    Suite *suite = suite_of_symbols(arena);
    Port *input = ports_at(&suite->inputs, 0), *output = ports_at(&suite->outputs, 0);
    for (uint32_t i = 0; i < machine->inputs; i++)
        port_member(input, machine->input_names[i]);
    for (uint32_t i = 0; i < machine->outputs; i++)
        port_member(output, machine->output_names[i]);
    Random random = random_stream(recipe->seed, hash_text(0, "symbols"));
    for (size_t test = 0; test < words->count; test++) {
        uint32_t state = 0;
        for (size_t i = words->starts[test]; i < words->starts[test + 1]; i++) {
            const uint32_t symbol = recipe->strategy >= STRATEGY_RANDOM
                                        ? random_below(&random, machine->inputs)
                                        : words->inputs[i];
            uint8_t *row = suite_add_step(suite);
            port_put(input, row, symbol);
            port_put(output, row + suite->inputs.width, machine->output[mealy_at(machine, state, symbol)]);
            state = machine->next[mealy_at(machine, state, symbol)];
        }
        suite_end_test(suite);
    }
    return suite;
}

Suite *strategy_apply(Arena *arena, const Blueprint *blueprint, const Recipe *recipe, const Words *words,
                      Diagnostics *diagnostics) {
    return blueprint->abstraction ? of_model(arena, blueprint, recipe, words, diagnostics)
                                  : of_machine(arena, blueprint->machine, recipe, words);
}
