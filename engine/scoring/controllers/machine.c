// A Mealy machine as a subject, and our suites as its jury. Its transitions are the keys of two functional
// columns, so a replacement in one is a transfer fault and in the other an output fault.
#include "datasets/builder.h"
#include "engine/describe.h"
#include "engine/scoring/controllers/venue.h"
#include "reports/document.h"

enum { NEXT, OUTPUT }; // the columns
#define NO_SYMBOL UINT32_MAX

typedef struct Machine {
    Subject subject;
    const Mealy *mealy;
} Machine;

// A suite in the machine's own numbers.
typedef struct Script {
    const Suite *suite;
    uint32_t *inputs; // by step
    GArray **takers;  // for each transition, the tests that take it, or NULL
} Script;

typedef struct Court {
    const Machine *machine;
    Docket docket;
    Script *scripts;
} Court;

typedef struct Seat {
    const Court *court;
    Fate fate;
    bool disagrees;
} Seat;

static uint32_t value_under(const Machine *machine, const Mutant *mutant, uint32_t column,
                            size_t transition) {
    return mutant_cell(mutant, dataset_column(machine->subject.dataset, column), (uint32_t)transition)
        .items[0];
}

// The suite's outputs are the original's, as it has passed.
static bool fails(const Machine *machine, const Mutant *mutant, const Script *script, size_t test) {
    const Mealy *mealy = machine->mealy;
    uint32_t state = 0, mutated = 0;
    for (size_t step = suite_start(script->suite, test); step < suite_start(script->suite, test + 1);
         step++) {
        const size_t at = mealy_at(mealy, state, script->inputs[step]);
        const size_t other = mealy_at(mealy, mutated, script->inputs[step]);
        if (mealy->output[at] != value_under(machine, mutant, OUTPUT, other))
            return true;
        state = mealy->next[at];
        mutated = value_under(machine, mutant, NEXT, other);
    }
    return false;
}

// Unless `thorough`, a single fault is heard only by the tests that take its transition.
static uint32_t name_killers(Seat *seat, const Mutant *mutant, bool thorough, uint32_t *killers) {
    const Court *court = seat->court;
    uint32_t kills = 0;
    bool reached = false;
    for (uint32_t suite = 0; suite < court->docket.count; suite++) {
        const Script *script = &court->scripts[suite];
        const GArray *takers = script->takers[mutant->edits->key];
        const bool all = thorough || mutant->count > 1;
        const size_t count = all ? suite_tests(script->suite) : takers ? takers->len : 0;
        for (uint32_t i = 0; i < mutant->count; i++)
            reached |= script->takers[mutant->edits[i].key] != NULL;
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t test = all ? i : g_array_index(takers, uint32_t, i);
            if (!fails(court->machine, mutant, script, test))
                continue;
            killers[kills++] = court->docket.by_suite ? suite : test;
            if (!court->docket.matrix)
                break;
        }
    }
    seat->fate = kills ? FATE_KILLED : reached ? FATE_SURVIVED : FATE_UNREACHED;
    return kills;
}

static uint32_t hear(void *seat, const Mutant *mutant, uint32_t *detecting) {
    return name_killers(seat, mutant, false, detecting);
}

static void audit(void *data, const Mutant *mutant, const uint32_t *detecting, uint32_t count) {
    Seat *seat = data;
    g_autofree uint32_t *killers =
        g_new0(uint32_t, seat->court->docket.count + docket_checks(&seat->court->docket));
    seat->disagrees |= name_killers(seat, mutant, true, killers) != count ||
                       memcmp(killers, detecting, count * sizeof *killers) != 0;
}

// A state of the original and one of the mutant, and the step that first led to them.
typedef struct Pair {
    uint32_t state;
    uint32_t mutated;
    uint32_t from;
    uint32_t input;
} Pair;

static json_t *describe_way(const Mealy *mealy, const Pair *pairs, Pair last) {
    json_t *steps = json_array();
    for (Pair pair = last;; pair = pairs[pair.from]) {
        const uint32_t output = mealy->output[mealy_at(mealy, pairs[pair.from].state, pair.input)];
        json_array_insert_new(steps, 0,
                              json_pack("{s:o, s:o}", "input", json_text(mealy->input_names[pair.input]),
                                        "output", json_text(mealy->output_names[output])));
        if (!pair.from)
            return steps;
    }
}

static Inquest inquire(Arena *arena, void *seat, const Mutant *mutant) {
    const Machine *machine = ((const Seat *)seat)->court->machine;
    const Mealy *mealy = machine->mealy;
    g_autoptr(GArray) pairs = g_array_new(false, true, sizeof(Pair));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_array_set_size(pairs, 1);
    g_hash_table_add(seen, NULL);
    for (uint32_t from = 0; from < pairs->len; from++) {
        for (uint32_t input = 0; input < mealy->inputs; input++) {
            const Pair here = g_array_index(pairs, Pair, from);
            const size_t at = mealy_at(mealy, here.state, input),
                         other = mealy_at(mealy, here.mutated, input);
            const Pair next = {mealy->next[at], value_under(machine, mutant, NEXT, other), from, input};
            if (mealy->output[at] != value_under(machine, mutant, OUTPUT, other))
                return (Inquest){
                    .test = arena_json(arena, describe_way(mealy, &g_array_index(pairs, Pair, 0), next))};
            if (g_hash_table_add(seen, GSIZE_TO_POINTER((size_t)next.state * mealy->states + next.mutated)))
                g_array_append_val(pairs, next);
        }
    }
    return (Inquest){.proof = "an exhaustive walk of its product with the original, under every input"};
}

static void *open_seat(const void *judge) {
    return g_memdup2(&(Seat){.court = judge}, sizeof(Seat));
}

static bool close_seat(void *data, Diagnostics *diagnostics) {
    g_autofree Seat *seat = data;
    return !seat->disagrees ||
           diagnose_internal(diagnostics, "a test kills a mutant without taking its transition");
}

static Fate last_fate(const void *seat) {
    return ((const Seat *)seat)->fate;
}

static const char *symbol_in(const Ports *ports, const uint8_t *row) {
    return ports_at(ports, 0)->members->pdata[(size_t)port_get(ports_at(ports, 0), row)];
}

static bool read_test(Arena *arena, const Mealy *mealy, GHashTable *numbers, Script *script, uint32_t test,
                      Diagnostics *diagnostics) {
    const Suite *suite = script->suite;
    uint32_t state = 0;
    for (size_t step = suite_start(suite, test); step < suite_start(suite, test + 1); step++) {
        const char *input = symbol_in(&suite->inputs, suite_inputs(suite, step));
        const char *expected = symbol_in(&suite->outputs, suite_outputs(suite, step));
        script->inputs[step] = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, input)) - 1;
        const bool known = script->inputs[step] != NO_SYMBOL;
        const size_t at = known ? mealy_at(mealy, state, script->inputs[step]) : 0;
        const char *output = mealy->output_names[mealy->output[at]];
        if (!known || strcmp(output, expected) != 0)
            return diagnose_error(
                diagnostics, NOWHERE,
                "test %u fails on the unmutated machine, so the suite cannot be scored; in step %zu, %s",
                test + 1, step - suite_start(suite, test) + 1,
                known ? arena_printf(arena, "the output is %s, expected %s", output, expected)
                      : arena_printf(arena, "the machine has no input %s", input));
        GArray *takers = script->takers[at] ? script->takers[at] : arena_vector(arena, sizeof test);
        if (!takers->len || g_array_index(takers, uint32_t, takers->len - 1) != test)
            g_array_append_val(takers, test);
        script->takers[at] = takers;
        state = mealy->next[at];
    }
    return true;
}

static const Jury *empanel(Arena *arena, void *own, const Docket *docket, Diagnostics *diagnostics) {
    const Mealy *mealy = ((const Machine *)own)->mealy;
    Court *court = ARENA_NEW(arena, Court);
    *court = (Court){own, *docket, ARENA_ARRAY(arena, Script, docket->count)};
    GHashTable *numbers = arena_name_table(arena);
    for (uint32_t i = 0; i < mealy->inputs; i++)
        g_hash_table_insert(numbers, (void *)mealy->input_names[i], GUINT_TO_POINTER(i + 1));
    for (uint32_t i = 0; i < docket->count; i++) {
        const Suite *suite = docket->suites[i];
        court->scripts[i] = (Script){suite, ARENA_ARRAY(arena, uint32_t, suite_steps(suite)),
                                     ARENA_ARRAY(arena, GArray *, mealy_at(mealy, mealy->states, 0))};
        for (uint32_t test = 0; test < suite_tests(suite); test++)
            if (!read_test(arena, mealy, numbers, &court->scripts[i], test, diagnostics))
                return NULL;
    }
    const Jury jury = {{court, docket_checks(docket), open_seat, hear, venue_weigh, audit, close_seat, NULL},
                       last_fate,
                       venue_test_name,
                       inquire};
    return arena_copy(arena, &jury, sizeof jury);
}

static bool admits(const void *own G_GNUC_UNUSED, const Mutant *mutant) {
    for (uint32_t i = 0; i < mutant->count; i++)
        if (mutant->edits[i].cell.count != 1)
            return false;
    return mutant->count;
}

static Account account(Arena *arena, const void *own, const Mutant *mutant) {
    const Mealy *mealy = ((const Machine *)own)->mealy;
    const Edit *first = mutant->edits;
    g_autoptr(GString) sentence = g_string_new(NULL);
    for (const Edit *edit = first; edit < first + mutant->count; edit++) {
        const bool transfer = edit->column->index == NEXT;
        const char **names = transfer ? mealy->state_names : mealy->output_names;
        g_string_append_printf(sentence, "%s%s on %s %s %s in place of %s", edit > first ? ", and " : "",
                               mealy->state_names[edit->key / mealy->inputs],
                               mealy->input_names[edit->key % mealy->inputs], transfer ? "goes to" : "gives",
                               names[edit->cell.items[0]], names[edit_before(edit).items[0]]);
    }
    return (Account){mutant->count > 1              ? "compound"
                     : first->column->index == NEXT ? "transfer"
                                                    : "output",
                     mealy->state_names[first->key / mealy->inputs], arena_string(arena, sentence->str),
                     .place = mealy->places ? mealy->places[first->key] : NOWHERE};
}

// A state, an input and an output may share a name, and the elements of a data set may not.
static void add_element(Dataset *dataset, Domain *domain, const char *name, Diagnostics *diagnostics) {
    while (g_hash_table_contains(dataset->element_names, name))
        name = arena_printf(dataset->arena, "%s'", name);
    dataset_add_element(dataset, domain, name, NOWHERE, diagnostics);
}

static bool add_column(Dataset *dataset, const char *name, const Domain *keys, const Domain *values,
                       const uint32_t *cells, Diagnostics *diagnostics) {
    const ColumnDraft draft = {.column = {.name = name,
                                          .identifier = name,
                                          .path = name,
                                          .shape = SHAPE_RELATION,
                                          .kind = KIND_FUNCTIONAL | KIND_TOTAL,
                                          .subject = true},
                               .key = {.type = keys->type},
                               .value = {.type = values->type},
                               .entries = arena_vector(dataset->arena, sizeof(Entry))};
    for (uint32_t key = 0; key < keys->elements->len; key++) {
        const Entry entry = {.key = value_number(key), .value = value_number(cells[key])};
        g_array_append_val(draft.entries, entry);
    }
    return column_build(dataset, &draft, diagnostics);
}

const Venue *venue_of_machine(Arena *arena, const Origin *origin, Diagnostics *diagnostics) {
    const Mealy *mealy = origin->blueprint->machine;
    Dataset *dataset = dataset_new(arena, "machine");
    Domain *states = dataset_domain(dataset, "State"), *outputs = dataset_domain(dataset, "Output");
    Domain *transitions = dataset_domain(dataset, "Transition");
    for (uint32_t i = 0; i < mealy->states; i++)
        add_element(dataset, states, arena_printf(arena, "state %s", mealy->state_names[i]), diagnostics);
    for (uint32_t i = 0; i < mealy->outputs; i++)
        add_element(dataset, outputs, arena_printf(arena, "output %s", mealy->output_names[i]), diagnostics);
    for (size_t at = 0; at < mealy_at(mealy, mealy->states, 0); at++)
        add_element(dataset, transitions,
                    arena_printf(arena, "%s on %s", mealy->state_names[at / mealy->inputs],
                                 mealy->input_names[at % mealy->inputs]),
                    diagnostics);
    if (!add_column(dataset, "next", transitions, states, mealy->next, diagnostics) ||
        !add_column(dataset, "output", transitions, outputs, mealy->output, diagnostics))
        return NULL;
    if (origin->suite && !origin->suite->symbolic) {
        diagnose_error(diagnostics, NOWHERE,
                       "'%s' is a suite of a model with ports, and not of a Mealy machine",
                       origin->suite_path);
        return NULL;
    }
    if (origin->suite)
        blueprint_adopt(origin->blueprint, origin->suite);
    Machine *machine = ARENA_NEW(arena, Machine);
    *machine = (Machine){{dataset, project_new(arena), machine, admits, .account = account}, mealy};
    return arena_copy(arena, &(Venue){&machine->subject, machine, empanel}, sizeof(Venue));
}
