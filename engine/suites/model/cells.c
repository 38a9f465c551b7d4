#include "engine/suites/model/cells.h"

#include "base/bits.h"

Proposition mode_takes(const Model *model, const Mode *mode, uint32_t move) {
    if (move < mode->moves->len)
        return mode_move(mode, move)->guard;
    Proposition none = ALWAYS;
    for (uint32_t i = 0; i < mode->moves->len; i++)
        none = logic_and(model->logic, none, logic_not(mode_move(mode, i)->guard));
    return none;
}

static void gather_inputs(const Logic *logic, Proposition proposition, Word *seen, GArray *ports) {
    const Gate *gate = logic_gate(logic, proposition);
    if (bits_has(seen, proposition / 2))
        return;
    bits_add(seen, proposition / 2);
    for (uint32_t i = 0; i < gate->count; i++)
        gather_inputs(logic, gate->parts[i], seen, ports);
    if (gate->tag == GATE_IS) {
        quantity_inputs(&(Quantity){.op = NUMBER_INPUT, .port = gate->port}, ports);
    } else if (gate->tag != GATE_AND) {
        quantity_inputs(gate->left, ports);
        quantity_inputs(gate->right, ports);
    }
}

const char *witness_text(const Model *model, Proposition proposition, const double *values) {
    g_autofree Word *seen = g_new0(Word, bits_words(model->logic->gates->len));
    g_autoptr(GArray) ports = g_array_new(false, false, sizeof(uint32_t));
    gather_inputs(model->logic, proposition, seen, ports);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < ports->len; i++) {
        const uint32_t index = g_array_index(ports, uint32_t, i);
        const Port *port = ports_at(&model->inputs, index);
        g_string_append_printf(text, "%s%s = %s", i ? ", " : "", port->name,
                               port->sort != SORT_BOOL
                                   ? port_text(port, values[index], (char[NUMBER_SIZE]){0})
                               : values[index] > 0 ? "TRUE"
                                                   : "FALSE");
    }
    return text->len ? arena_string(model->logic->arena, text->str) : "any input";
}

static bool check_overlap(const Model *model, Solver *solver, const Mode *mode, Diagnostics *diagnostics) {
    g_autofree double *values = g_new0(double, ports_count(&model->inputs));
    Proposition earlier = NEVER;
    bool apart = true;
    for (uint32_t i = 0; i < mode->moves->len; i++) {
        const Move *move = mode_move(mode, i);
        if (solver_solve(solver, logic_and(model->logic, earlier, move->guard), values)) {
            const Move *other = mode_move(mode, mode_enabled(model, mode));
            apart = diagnose_error(
                diagnostics, move->place, "two guards of state '%s' overlap: both hold for %s",
                mode->name.text,
                witness_text(model, logic_and(model->logic, other->guard, move->guard), values));
            diagnose_note(diagnostics, other->place, "this is the other");
        }
        earlier = logic_or(model->logic, earlier, move->guard);
    }
    return apart;
}

typedef struct Cutting {
    const Model *model;
    GArray *cells;
    Proposition *parts;
} Cutting;

static Proposition add_cell(const double *values, void *data) {
    const Cutting *cutting = data;
    const Model *model = cutting->model;
    Arena *arena = model->logic->arena;
    uint32_t *moves = ARENA_ARRAY(arena, uint32_t, model->modes->len);
    for (guint i = 0; i < model->modes->len; i++) {
        moves[i] = mode_enabled(model, model_mode(model, i));
        cutting->parts[i] = mode_takes(model, model_mode(model, i), moves[i]);
    }
    const InputCell cell = {logic_all(model->logic, cutting->parts, model->modes->len),
                            arena_copy(arena, values, ports_count(&model->inputs) * sizeof *values), moves};
    g_array_append_val(cutting->cells, cell);
    return cutting->cells->len > MOST_CELLS ? ALWAYS : cell.holds;
}

static int by_moves(const void *a, const void *b, void *model) {
    const uint32_t *left = ((const InputCell *)a)->moves, *right = ((const InputCell *)b)->moves;
    for (guint i = 0; i < ((const Model *)model)->modes->len; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

static void warn_of_dead_guards(const Model *model, const GArray *cells, Diagnostics *diagnostics) {
    for (guint i = 0; i < model->modes->len; i++)
        for (uint32_t move = 0; move < model_mode(model, i)->moves->len; move++) {
            guint cell = 0;
            while (cell < cells->len && g_array_index(cells, InputCell, cell).moves[i] != move)
                cell++;
            if (cell == cells->len)
                diagnose_warning(diagnostics, mode_move(model_mode(model, i), move)->place,
                                 "no input satisfies this guard");
        }
}

GArray *cells_find(const Model *model, Solver *solver, Diagnostics *diagnostics) {
    Arena *arena = model->logic->arena;
    const Place whole = {model->source, 0, 0};
    bool apart = true;
    for (guint i = 0; i < model->modes->len; i++)
        apart &= check_overlap(model, solver, model_mode(model, i), diagnostics);
    Cutting cutting = {model, arena_vector(arena, sizeof(InputCell)),
                       ARENA_ARRAY(arena, Proposition, model->modes->len)};
    if (apart)
        solver_enumerate(solver, add_cell, &cutting);
    if (!solver_was_sure(solver, whole, diagnostics) || !apart)
        return NULL;
    if (cutting.cells->len > MOST_CELLS) {
        diagnose_error(
            diagnostics, whole,
            "the guards cut the inputs into more than %d parts, which is the limit; split the model "
            "into components, and test each on its own",
            MOST_CELLS);
        return NULL;
    }
    g_array_sort_with_data(cutting.cells, by_moves, (void *)model);
    warn_of_dead_guards(model, cutting.cells, diagnostics);
    return cutting.cells;
}
