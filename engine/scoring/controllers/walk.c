// Each side's step from a state becomes a decision diagram over the inputs, by branching on an input only
// when it is read. Two ways to one stop share what follows, if they agree on the earlier inputs that are read
// again after it. So a loop over n conflicting routes has about n stops, where it has 3^n paths.
#include "engine/scoring/controllers/walk.h"

#include "engine/scoring/controllers/diagram.h"
#include "engine/scoring/controllers/stepper.h"
#include "engine/suites/running/worker.h"

// Fuel is counted in work and not in time, so that a walk ends alike on every run. One run of the controller
// to its next stop costs RUN_COST, and more as its data grows.
enum { FUEL = 60000000, RUN_COST = 40, BYTES_PER_UNIT = 1024, MOST_PAIRS = 20000, MOST_BYTES = 1 << 28 };
enum { BRIEF_FUEL = FUEL / 20 };
enum { PATIENCE = 20, LEAF_FAILED = 0, LEAF_UNDEFINED = 1, FIRST_STATE_LEAF = 2, UNCHOSEN = UINT16_MAX };

// Shared with the worker.
typedef struct Logbook {
    volatile uint64_t pulse;
    char doubt[REMARK_SIZE];
    bool exhausted;
    uint32_t pairs;
    uint32_t steps;
    uint8_t
        rows[]; // for each step: whether a reset comes first, the decisive inputs, the inputs, the outputs
} Logbook;

// What follows a stop, for any inputs that have these values where they are needed.
typedef struct Memo {
    uint32_t diagram;
    uint32_t next; // as a note gives it: one more than an index, or 0
    const Word *needs;
    const uint8_t *row;
} Memo;

typedef struct Party {
    Stepper *stepper;
    uint64_t cost;
    Catalogue *moves; // a state and whether it is reset; each notes one more than its diagram
} Party;

// A pair of states, and the step that first led to it.
typedef struct Visit {
    uint32_t states[2];
    uint32_t from;
    bool after_reset;
    const uint16_t *chosen; // by input
} Visit;

typedef struct Walker {
    Arena *arena;
    const Walk *walk;
    Logbook *log;
    uint32_t inputs;
    Feed feed;
    Party sides[2];
    uint64_t fuel;
    GArray *memos;
    Diagrams *diagrams;
    uint32_t *levels;   // by input, one more than its level; they are given out as inputs are first read
    uint32_t *by_level; // the input
    uint32_t *arities;
    uint32_t level_count;
    Catalogue *compared; // pairs of diagrams
    GArray *visits;
    Visit move; // in hand
    uint16_t *chosen;
} Walker;

static size_t row_size(const Suite *suite) {
    return 1 + (size_t)ports_count(&suite->inputs) + suite->inputs.width + suite->outputs.width;
}

static void doubt(const Walker *walker, const char *reason) {
    if (reason && !*walker->log->doubt)
        g_strlcpy(walker->log->doubt, reason, REMARK_SIZE);
}

static bool spend(Walker *walker, uint64_t cost) {
    walker->log->pulse++;
    walker->fuel -= MIN(walker->fuel, cost);
    return walker->fuel;
}

static uint32_t level_of_input(Walker *walker, uint32_t input) {
    const Menu *menu = &walker->walk->menus[input];
    if (!walker->levels[input]) {
        walker->by_level[walker->level_count] = input;
        walker->arities[walker->level_count] = menu->count;
        walker->levels[input] = ++walker->level_count;
        if (!menu->whole)
            doubt(walker, arena_printf(walker->arena, "only %u values of the input %s were tried",
                                       menu->count, ports_at(&walker->walk->suite->inputs, input)->name));
    }
    return walker->levels[input] - 1;
}

static bool memo_holds(const Walker *walker, const Memo *memo) {
    BITS_EACH(input, memo->needs, bits_words(walker->inputs)) {
        const Port *port = ports_at(&walker->walk->suite->inputs, input);
        if (!bits_has(walker->feed.given, input) ||
            port_get(port, memo->row) != port_get(port, walker->feed.row))
            return false;
    }
    return true;
}

static uint32_t follow(Walker *walker, const Party *side, Stop stop, Word *needs);

static Memo branch(Walker *walker, const Party *side, Stop stop) {
    const Ports *inputs = &walker->walk->suite->inputs;
    const Menu *menu = &walker->walk->menus[stop.input];
    const uint32_t level = level_of_input(walker, stop.input);
    Word *needs = ARENA_ARRAY(walker->arena, Word, bits_words(walker->inputs));
    g_autofree uint32_t *cases = g_new0(uint32_t, menu->count);
    bits_add(walker->feed.given, stop.input);
    for (uint32_t i = 0; i < menu->count && spend(walker, side->cost); i++) {
        port_put(ports_at(inputs, stop.input), walker->feed.row, menu->values[i]);
        cases[i] = follow(walker, side, stepper_resume(side->stepper, stop.state), needs);
    }
    bits_drop(walker->feed.given, stop.input);
    bits_drop(needs, stop.input);
    uint32_t *first = stepper_note(side->stepper, stop.state);
    const Memo memo = {diagram_select(walker->diagrams, level, cases), *first, needs,
                       arena_copy(walker->arena, walker->feed.row, inputs->width)};
    *first = g_array_append_val(walker->memos, memo)->len;
    return memo;
}

// The diagram of the rest of the step. Adds to `needs` the given inputs that it takes as they are.
static uint32_t follow(Walker *walker, const Party *side, Stop stop, Word *needs) {
    bits_unite(needs, walker->feed.read, bits_words(walker->inputs));
    if (stepper_bytes(side->stepper) > MOST_BYTES)
        walker->fuel = 0;
    if (stop.halt != HALT_READING)
        return diagram_leaf(walker->diagrams, stop.halt == HALT_AT_REST  ? FIRST_STATE_LEAF + stop.state
                                              : stop.halt == HALT_FAILED ? LEAF_FAILED
                                                                         : LEAF_UNDEFINED);
    Memo memo = {.next = *stepper_note(side->stepper, stop.state)};
    bool known = false;
    while (memo.next && !known && spend(walker, 1)) {
        memo = g_array_index(walker->memos, Memo, memo.next - 1);
        known = memo_holds(walker, &memo);
    }
    if (!known)
        memo = branch(walker, side, stop);
    bits_unite(needs, memo.needs, bits_words(walker->inputs));
    return memo.diagram;
}

static uint32_t diagram_of_move(Walker *walker, const Party *side, uint32_t state, bool after_reset) {
    const uint32_t move[] = {state, after_reset};
    uint32_t *known = catalogue_note(side->moves, catalogue_add(side->moves, move, sizeof move));
    g_autofree Word *needs = g_new0(Word, bits_words(walker->inputs));
    if (!*known) {
        spend(walker, side->cost);
        *known = follow(walker, side, stepper_step(side->stepper, state, after_reset), needs) + 1;
    }
    return *known - 1;
}

// True if the two differ here. The visit is then the last.
static bool arrive(Walker *walker, uint32_t original, uint32_t mutant) {
    if (original < FIRST_STATE_LEAF || mutant == LEAF_UNDEFINED) {
        doubt(walker, original == LEAF_FAILED ? "the unmutated controller fails on some inputs"
                      : original == LEAF_UNDEFINED
                          ? "the unmutated controller has undefined behaviour on some inputs"
                          : "it has undefined behaviour on some inputs");
        return false;
    }
    Visit visit = walker->move;
    visit.states[0] = original - FIRST_STATE_LEAF;
    visit.states[1] = mutant - FIRST_STATE_LEAF;
    visit.chosen = arena_copy(walker->arena, walker->chosen, walker->inputs * sizeof *walker->chosen);
    g_array_append_val(walker->visits, visit);
    if (walker->visits->len > MOST_PAIRS)
        walker->fuel = 0;
    return mutant == LEAF_FAILED || memcmp(stepper_outputs(walker->sides[0].stepper, visit.states[0]),
                                           stepper_outputs(walker->sides[1].stepper, visit.states[1]),
                                           walker->walk->suite->outputs.width) != 0;
}

// Arrives once at each pair of leaves that some inputs lead to.
static bool tells_apart(Walker *walker, uint32_t original, uint32_t mutant) {
    const Diagrams *diagrams = walker->diagrams;
    const uint32_t pair[] = {original, mutant}, count = catalogue_count(walker->compared);
    if (!spend(walker, 4) || catalogue_add(walker->compared, pair, sizeof pair) < count)
        return false;
    const uint32_t level = MIN(diagram_level(diagrams, original), diagram_level(diagrams, mutant));
    if (level == LEAF_LEVEL)
        return arrive(walker, diagram_value(diagrams, original), diagram_value(diagrams, mutant));
    for (uint32_t value = 0; value < walker->arities[level]; value++) {
        walker->chosen[walker->by_level[level]] = (uint16_t)value;
        if (tells_apart(walker, diagram_given(diagrams, original, level, value),
                        diagram_given(diagrams, mutant, level, value)))
            return true;
    }
    walker->chosen[walker->by_level[level]] = UNCHOSEN;
    return false;
}

static void log_steps(const Walker *walker, uint32_t last) {
    const Suite *suite = walker->walk->suite;
    const Visit *visits = &g_array_index(walker->visits, Visit, 0);
    uint32_t steps = 0;
    for (uint32_t at = last; at; at = visits[at].from)
        steps++;
    for (uint32_t at = last, step = steps; at; at = visits[at].from) {
        uint8_t *row = walker->log->rows + --step * row_size(suite), *inputs = row + 1 + walker->inputs;
        row[0] = visits[at].after_reset;
        for (uint32_t i = 0; i < walker->inputs; i++) {
            row[1 + i] = visits[at].chosen[i] != UNCHOSEN;
            port_put(ports_at(&suite->inputs, i), inputs,
                     walker->walk->menus[i].values[row[1 + i] ? visits[at].chosen[i] : 0]);
        }
        memcpy(inputs + suite->inputs.width, stepper_outputs(walker->sides[0].stepper, visits[at].states[0]),
               suite->outputs.width);
    }
    walker->log->steps = steps;
}

// The first visit is of the two as they were connected, and only a reset leads on from there.
static void search(Walker *walker) {
    g_array_append_vals(walker->visits, &(Visit){0}, 1);
    for (uint32_t at = 0; at < walker->visits->len && walker->fuel; at++) {
        const Visit visit = g_array_index(walker->visits, Visit, at);
        for (int reset = !at; reset < 2; reset++) {
            const uint32_t original = diagram_of_move(walker, &walker->sides[0], visit.states[0], reset);
            const uint32_t mutant = diagram_of_move(walker, &walker->sides[1], visit.states[1], reset);
            walker->move = (Visit){.from = at, .after_reset = reset};
            if (tells_apart(walker, original, mutant)) {
                log_steps(walker, walker->visits->len - 1);
                return;
            }
        }
    }
    walker->log->exhausted = !walker->fuel;
    if (!walker->fuel)
        doubt(walker, "there are too many states or paths to walk them all");
    doubt(walker, stepper_doubt(walker->sides[1].stepper));
    doubt(walker, stepper_doubt(walker->sides[0].stepper));
    walker->log->pairs = walker->visits->len - 1;
}

static void work(void *data) {
    Walker *walker = data;
    const Walk *walk = walker->walk;
    const uint32_t inputs = walker->inputs = ports_count(&walk->suite->inputs);
    Arena *arena = walker->arena = arena_new(); // lasts as long as the worker
    walker->feed =
        (Feed){arena_zero(arena, walk->suite->inputs.width), ARENA_ARRAY(arena, Word, bits_words(inputs)),
               ARENA_ARRAY(arena, Word, bits_words(inputs))};
    walker->memos = arena_vector(arena, sizeof(Memo));
    walker->levels = ARENA_ARRAY(arena, uint32_t, inputs);
    walker->by_level = ARENA_ARRAY(arena, uint32_t, inputs);
    walker->arities = ARENA_ARRAY(arena, uint32_t, inputs);
    walker->diagrams = diagrams_new(arena, walker->arities, &walker->fuel);
    walker->compared = catalogue_new(arena);
    walker->visits = arena_vector(arena, sizeof(Visit));
    walker->chosen = ARENA_ARRAY(arena, uint16_t, inputs);
    for (uint32_t i = 0; i < inputs; i++)
        walker->chosen[i] = UNCHOSEN;
    Rig *rig = rig_new(arena, walk->suite, walk->sites, walk->bound, &walker->feed);
    for (int i = 0; i < 2; i++) {
        const Specimen *specimen = i ? &walk->mutant : &walk->original;
        doubt(walker, specimen->module->hidden);
        walker->sides[i] = (Party){stepper_new(rig, specimen),
                                   RUN_COST + specimen->module->size / BYTES_PER_UNIT, catalogue_new(arena)};
    }
    if (walker->sides[0].stepper && walker->sides[1].stepper)
        search(walker);
    else
        doubt(walker, "it cannot start in the walk");
}

Trail walk_together(Arena *arena, const Walk *walk) {
    const Suite *suite = walk->suite;
    const uint32_t inputs = ports_count(&suite->inputs);
    g_autoptr(Arena) scratch = arena_new();
    Logbook *log = worker_share(scratch, sizeof *log + (MOST_PAIRS + 1) * row_size(suite));
    Walker walker = {.walk = walk, .log = log, .fuel = walk->brief ? BRIEF_FUEL : FUEL};
    const Ending ending =
        worker_run(&(Worker){work, &walker, &log->pulse, PATIENCE, walk->memory, true}, &(int){0});
    if (ending != ENDING_RETURNED)
        doubt(&walker,
              "the walk did not come to its end, as happens with undefined behaviour while connecting");
    Trail trail = {.doubt = *log->doubt ? arena_string(arena, log->doubt) : NULL,
                   .pairs = log->pairs,
                   .exhausted = log->exhausted};
    if (!log->steps)
        return trail;
    bool *decisive = ARENA_ARRAY(arena, bool, (size_t)log->steps *inputs);
    trail.decisive = decisive;
    trail.tests = suite_like(arena, suite);
    for (uint32_t step = 0; step < log->steps; step++) {
        const uint8_t *row = log->rows + step * row_size(suite);
        if (row[0])
            suite_end_test(trail.tests);
        for (uint32_t i = 0; i < inputs; i++)
            *decisive++ = row[1 + i];
        memcpy(suite_add_step(trail.tests), row + 1 + inputs, suite->inputs.width + suite->outputs.width);
    }
    suite_end_test(trail.tests);
    return trail;
}
