#include "engine/suites/methods/survey.h"

#include <assert.h>

// Beyond this many steps the shares of the frontier are taken to have settled.
enum { MOST_STEPS_FOLLOWED = 8 };

static void find_cover(Arena *arena, Survey *survey) {
    const Mealy *machine = survey->machine;
    uint32_t *order = ARENA_ARRAY(arena, uint32_t, machine->states);
    Access *access = ARENA_ARRAY(arena, Access, machine->states);
    uint32_t count = 1;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t input = 0; input < machine->inputs; input++) {
            const uint32_t target = machine->next[mealy_at(machine, order[i], input)];
            if (target && !access[target].depth) {
                access[target] = (Access){order[i], input, access[order[i]].depth + 1};
                order[count++] = target;
            }
        }
    assert(count == machine->states);
    survey->order = order;
    survey->access = access;
}

// A split of exactly this length, given all shorter ones.
static Split find_split(const Survey *survey, uint32_t a, uint32_t b, uint32_t length) {
    const Mealy *machine = survey->machine;
    for (uint32_t input = 0; input < machine->inputs; input++) {
        const size_t i = mealy_at(machine, a, input), j = mealy_at(machine, b, input);
        if (length == 1 ? machine->output[i] != machine->output[j]
                        : survey_split(survey, machine->next[i], machine->next[j]).length == length - 1)
            return (Split){length, input};
    }
    return (Split){0};
}

static void find_splits(Arena *arena, Survey *survey) {
    const size_t states = survey->machine->states;
    Split *splits = ARENA_ARRAY(arena, Split, states * states);
    survey->splits = splits;
    for (size_t open = states * (states - 1) / 2; open;) {
        survey->longest_split++;
        assert(survey->longest_split < states); // or the machine is not minimal
        for (uint32_t a = 0; a < states; a++)
            for (uint32_t b = 0; b < a; b++)
                if (!splits[a * states + b].length) {
                    const Split split = find_split(survey, a, b, survey->longest_split);
                    splits[a * states + b] = splits[b * states + a] = split;
                    open -= split.length != 0;
                }
    }
}

static void measure_traversal(Arena *arena, Survey *survey) {
    const Mealy *machine = survey->machine;
    double *frontier = ARENA_ARRAY(arena, double, machine->states);
    for (uint32_t state = 0; state < machine->states; state++)
        for (uint32_t input = 0; input < machine->inputs; input++)
            if (!survey_covers(survey, state, input)) {
                frontier[machine->next[mealy_at(machine, state, input)]]++;
                survey->frontier_size++;
                survey->lead += survey->access[state].depth;
            }
    survey->lead = survey->lead / MAX(survey->frontier_size, 1) + survey->extra_states + 1;
    survey->interior_size = machine->states;
    for (unsigned step = 0; step < MIN(survey->extra_states, MOST_STEPS_FOLLOWED); step++) {
        double *further = ARENA_ARRAY(arena, double, machine->states);
        for (size_t at = 0; at < mealy_at(machine, machine->states, 0); at++)
            further[machine->next[at]] += frontier[at / machine->inputs];
        frontier = further;
        survey->interior_size += survey->frontier_size;
        survey->frontier_size *= machine->inputs;
    }
    survey->frontier = frontier;
}

const Survey *survey_new(Arena *arena, const Mealy *minimal, unsigned extra_states) {
    Survey *survey = ARENA_NEW(arena, Survey);
    *survey = (Survey){.machine = minimal, .extra_states = extra_states};
    find_cover(arena, survey);
    find_splits(arena, survey);
    measure_traversal(arena, survey);
    return survey;
}

uint32_t survey_separator(const Survey *survey, uint32_t a, uint32_t b, uint32_t *inputs) {
    const Mealy *machine = survey->machine;
    const uint32_t length = survey_split(survey, a, b).length;
    for (uint32_t i = 0; i < length; i++) {
        inputs[i] = survey_split(survey, a, b).input;
        a = machine->next[mealy_at(machine, a, inputs[i])];
        b = machine->next[mealy_at(machine, b, inputs[i])];
    }
    return length;
}

bool survey_covers(const Survey *survey, uint32_t state, uint32_t input) {
    const Access access = survey->access[survey->machine->next[mealy_at(survey->machine, state, input)]];
    return access.depth && access.from == state && access.input == input;
}

uint32_t word_separation(const Mealy *machine, Word word, uint32_t a, uint32_t b) {
    for (uint32_t step = 0; step < word.length && a != b; step++) {
        const size_t i = mealy_at(machine, a, word.inputs[step]), j = mealy_at(machine, b, word.inputs[step]);
        if (machine->output[i] != machine->output[j])
            return step + 1;
        a = machine->next[i];
        b = machine->next[j];
    }
    return 0;
}
