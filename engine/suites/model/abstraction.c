#include "engine/suites/model/cells.h"

// Numbers byte strings of one size in the order of their first appearance.
typedef struct Register {
    GHashTable *numbers;
    GPtrArray *items;
    size_t size;
} Register;

static Register register_new(Arena *arena, size_t size) {
    GHashTable *numbers =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    return (Register){arena_adopt(arena, numbers, (GDestroyNotify)g_hash_table_unref), arena_list(arena),
                      size};
}

static uint32_t register_add(Arena *arena, const Register *known, const void *item) {
    g_autoptr(GBytes) key = g_bytes_new_static(item, known->size);
    const uint32_t number = GPOINTER_TO_UINT(g_hash_table_lookup(known->numbers, key));
    if (number)
        return number - 1;
    void *copy = arena_copy(arena, item, known->size);
    g_ptr_array_add(known->items, copy);
    g_hash_table_insert(known->numbers, g_bytes_new_static(copy, known->size),
                        GUINT_TO_POINTER(known->items->len));
    return known->items->len - 1;
}

typedef struct Rest {
    uint32_t mode;
    uint32_t outputs;
} Rest;

// Where a cell takes a state, and the guards on the way.
typedef struct Passage {
    uint32_t next;
    Proposition path;
} Passage;

typedef struct Explorer {
    Arena *arena;
    const Model *model;
    const GArray *cells;
    Register rows;
    Register states;
    GArray *passages; // by state, and then by cell
    bool *visited;    // modes
    Diagnostics *diagnostics;
} Explorer;

static const Rest *rest_of(const Explorer *explorer, uint32_t state) {
    return explorer->states.items->pdata[state];
}

static const Passage *passage_of(const Explorer *explorer, uint32_t state, uint32_t cell) {
    return &g_array_index(explorer->passages, Passage, (size_t)state * explorer->cells->len + cell);
}

static bool report_livelock(const Explorer *explorer, const InputCell *cell, uint32_t start) {
    const Model *model = explorer->model;
    g_autoptr(GString) cycle = g_string_new(model_mode(model, start)->name.text);
    Proposition guards = ALWAYS;
    uint32_t mode = start;
    do {
        const Move *move = mode_move(model_mode(model, mode), cell->moves[mode]);
        guards = logic_and(model->logic, guards, move->guard);
        mode = move->target;
        g_string_append_printf(cycle, " → %s", model_mode(model, mode)->name.text);
    } while (mode != start);
    diagnose_error(explorer->diagnostics, mode_move(model_mode(model, start), cell->moves[start])->place,
                   "livelock: %s goes round for ever for %s", cycle->str,
                   witness_text(model, guards, cell->member));
    diagnose_note(
        explorer->diagnostics, NOWHERE,
        "inputs do not change during a step; a state that should stay needs no transition to itself");
    return false;
}

static bool follow(const Explorer *explorer, Rest from, const InputCell *cell, uint8_t *row) {
    const Model *model = explorer->model;
    memcpy(row, explorer->rows.items->pdata[from.outputs], model->outputs.width);
    Passage passage = {0, ALWAYS};
    uint32_t at = from.mode;
    for (guint taken = 0;; taken++) {
        const Mode *mode = model_mode(model, at);
        if (taken == model->modes->len)
            return report_livelock(explorer, cell, at);
        explorer->visited[at] = true;
        passage.path = logic_and(model->logic, passage.path, mode_takes(model, mode, cell->moves[at]));
        if (cell->moves[at] == mode->moves->len)
            break;
        at = model_take(model, mode_move(mode, cell->moves[at]), row);
    }
    const Rest rest = {at, register_add(explorer->arena, &explorer->rows, row)};
    passage.next = register_add(explorer->arena, &explorer->states, &rest);
    g_array_append_val(explorer->passages, passage);
    return true;
}

static bool explore(const Explorer *explorer) {
    const Model *model = explorer->model;
    uint8_t *row = arena_zero(explorer->arena, model->outputs.width);
    register_add(explorer->arena, &explorer->states,
                 &(Rest){0, register_add(explorer->arena, &explorer->rows, model->initial)});
    for (uint32_t state = 0; state < explorer->states.items->len; state++) {
        if (explorer->states.items->len > MOST_STATES)
            return diagnose_error(
                explorer->diagnostics, (Place){model->source, 0, 0},
                "the states and outputs of this model combine in more than %d ways, which is "
                "the limit; split it into components",
                MOST_STATES);
        for (guint i = 0; i < explorer->cells->len; i++)
            if (!follow(explorer, *rest_of(explorer, state), &g_array_index(explorer->cells, InputCell, i),
                        row))
                return false;
    }
    for (guint i = 0; i < model->modes->len; i++)
        if (!explorer->visited[i])
            diagnose_warning(explorer->diagnostics, model_mode(model, i)->name.place,
                             "nothing leads to state '%s', so no test can cover it",
                             model_mode(model, i)->name.text);
    return true;
}

// Cells that take every state to the same state make one class. Returns the first cell of each.
static GArray *merge_cells(const Explorer *explorer, Abstraction *abstraction) {
    const uint32_t states = explorer->states.items->len;
    const Register columns = register_new(explorer->arena, states * sizeof(uint32_t));
    uint32_t *column = ARENA_ARRAY(explorer->arena, uint32_t, states);
    GArray *firsts = arena_vector(explorer->arena, sizeof(uint32_t));
    abstraction->classes = ARENA_ARRAY(explorer->arena, Proposition, explorer->cells->len);
    abstraction->members = ARENA_ARRAY(explorer->arena, const double *, explorer->cells->len);
    for (uint32_t i = 0; i < explorer->cells->len; i++) {
        const InputCell *cell = &g_array_index(explorer->cells, InputCell, i);
        for (uint32_t state = 0; state < states; state++)
            column[state] = passage_of(explorer, state, i)->next;
        const uint32_t class = register_add(explorer->arena, &columns, column);
        if (class == firsts->len) {
            g_array_append_val(firsts, i);
            abstraction->classes[class] = NEVER;
            abstraction->members[class] = cell->member;
        }
        abstraction->classes[class] =
            logic_or(explorer->model->logic, abstraction->classes[class], cell->holds);
    }
    return firsts;
}

static void tabulate(const Explorer *explorer, Abstraction *abstraction) {
    Arena *arena = explorer->arena;
    const GArray *firsts = merge_cells(explorer, abstraction);
    Mealy *machine = &abstraction->machine;
    *machine = (Mealy){
        .states = explorer->states.items->len, .inputs = firsts->len, .outputs = explorer->rows.items->len};
    const size_t size = mealy_at(machine, machine->states, 0);
    machine->next = ARENA_ARRAY(arena, uint32_t, size);
    machine->output = ARENA_ARRAY(arena, uint32_t, size);
    abstraction->conditions = ARENA_ARRAY(arena, Proposition, size);
    abstraction->outputs = (const uint8_t **)explorer->rows.items->pdata;
    Proposition *leading = ARENA_ARRAY(arena, Proposition, machine->states);
    for (uint32_t state = 0; state < machine->states; state++) {
        for (uint32_t next = 0; next < machine->states; next++)
            leading[next] = NEVER;
        for (uint32_t cell = 0; cell < explorer->cells->len; cell++) {
            const Passage *passage = passage_of(explorer, state, cell);
            leading[passage->next] = logic_or(explorer->model->logic, leading[passage->next], passage->path);
        }
        for (uint32_t class = 0; class < machine->inputs; class ++) {
            const size_t at = mealy_at(machine, state, class);
            machine->next[at] = passage_of(explorer, state, g_array_index(firsts, uint32_t, class))->next;
            machine->output[at] = rest_of(explorer, machine->next[at])->outputs;
            abstraction->conditions[at] = leading[machine->next[at]];
        }
    }
}

const Abstraction *abstraction_new(const Model *model, Diagnostics *diagnostics) {
    Arena *arena = model->logic->arena;
    Abstraction *abstraction = ARENA_NEW(arena, Abstraction);
    abstraction->model = model;
    abstraction->solver = solver_new(model->logic, diagnostics);
    const Explorer explorer = {arena,
                               model,
                               abstraction->solver ? cells_find(model, abstraction->solver, diagnostics)
                                                   : NULL,
                               register_new(arena, model->outputs.width),
                               register_new(arena, sizeof(Rest)),
                               arena_vector(arena, sizeof(Passage)),
                               ARENA_ARRAY(arena, bool, model->modes->len),
                               diagnostics};
    if (!explorer.cells || !explore(&explorer))
        return NULL;
    tabulate(&explorer, abstraction);
    return abstraction;
}
