// Each word of a set costs a whole test, so one long word usually beats two short ones. Words are chosen one
// at a time, by a beam search that follows the pairs not yet separated. Several searches, more or less eager
// to leave few pairs behind, each give a set; what is redundant in it is cut, and the cheapest set is kept.
#include "engine/suites/methods/separators.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PAIRS = 1024, // that one search follows; beyond it they are sampled
    MOST_WIDTH = 24,
    MOST_TRIES = 24,
    PATIENCE = 5,     // steps that a search takes past its best word
    EFFORT = 3000000, // pairs × inputs × width × tries, for all states together
    CERTAIN = 1024,   // the promise of a pair that is separated
};

typedef struct Pair {
    uint32_t a;
    uint32_t b;
} Pair;

// A word under way, with the pairs that it has neither separated nor merged, where it has taken them.
typedef struct Probe {
    Word word;
    Pair *pairs;
    uint32_t count;
    uint32_t separated;
} Probe;

typedef struct Step {
    const Probe *from;
    uint32_t input;
    uint32_t promise;
    uint32_t separated;
    uint32_t signature; // of the pairs that remain, to keep copies out of the beam
} Step;

typedef struct Beam {
    const Survey *survey;
    Arena *arena;
    Random random;
    uint32_t width;
    double eagerness;
    uint32_t first_input; // wins ties
    Step *row;            // one for each input
    Step kept[MOST_WIDTH];
    uint32_t kept_count;
} Beam;

static void weigh_steps(Beam *beam, const Probe *probe) {
    const Mealy *machine = beam->survey->machine;
    for (uint32_t input = 0; input < machine->inputs; input++)
        beam->row[input] = (Step){probe, input, probe->separated * CERTAIN, probe->separated, 0};
    for (const Pair *pair = probe->pairs; pair < probe->pairs + probe->count; pair++) {
        size_t i = mealy_at(machine, pair->a, 0), j = mealy_at(machine, pair->b, 0);
        for (Step *step = beam->row; step < beam->row + machine->inputs; step++, i++, j++) {
            const uint32_t a = machine->next[i], b = machine->next[j];
            if (machine->output[i] != machine->output[j]) {
                step->separated++;
                step->promise += CERTAIN;
            } else if (a != b) {
                step->promise += CERTAIN * 4 / (4 + survey_split(beam->survey, a, b).length);
                step->signature = (step->signature + a * machine->states + b) * 0x9E3779B1U;
            }
        }
    }
}

static void offer(Beam *beam, Step step) {
    step.promise += random_below(&beam->random, CERTAIN / 16); // so that tries break ties differently
    if (beam->kept_count == beam->width && step.promise <= beam->kept[beam->width - 1].promise)
        return;
    for (uint32_t i = 0; i < beam->kept_count; i++)
        if (beam->kept[i].signature == step.signature && beam->kept[i].separated >= step.separated)
            return;
    beam->kept_count += beam->kept_count < beam->width;
    uint32_t at = beam->kept_count - 1;
    for (; at && beam->kept[at - 1].promise < step.promise; at--)
        beam->kept[at] = beam->kept[at - 1];
    beam->kept[at] = step;
}

static Word word_after(Arena *arena, Step step) {
    const Word before = step.from->word;
    uint32_t *inputs = ARENA_ARRAY(arena, uint32_t, before.length + 1);
    for (uint32_t i = 0; i < before.length; i++)
        inputs[i] = before.inputs[i];
    inputs[before.length] = step.input;
    return (Word){inputs, before.length + 1};
}

static Probe advance(const Beam *beam, Step step) {
    const Mealy *machine = beam->survey->machine;
    Probe probe = {word_after(beam->arena, step), ARENA_ARRAY(beam->arena, Pair, step.from->count), 0,
                   step.separated};
    for (const Pair *pair = step.from->pairs; pair < step.from->pairs + step.from->count; pair++) {
        const size_t i = mealy_at(machine, pair->a, step.input), j = mealy_at(machine, pair->b, step.input);
        if (machine->output[i] == machine->output[j] && machine->next[i] != machine->next[j])
            probe.pairs[probe.count++] = (Pair){machine->next[i], machine->next[j]};
    }
    return probe;
}

// The word's length, and a guess at what the pairs that it leaves will cost.
static double outlook(const Beam *beam, uint32_t length, uint32_t separated, uint32_t pairs) {
    const double left = (double)(pairs - separated) / pairs;
    return length + (separated == pairs ? 0 : (beam->survey->lead + 1) * (1 + beam->eagerness * sqrt(left)));
}

// A word that separates at least one of the pairs.
static Word search_word(Beam *beam, const Probe *start) {
    const Survey *survey = beam->survey;
    uint32_t *inputs = ARENA_ARRAY(beam->arena, uint32_t, survey->longest_split);
    Word best = {inputs, survey_separator(survey, start->pairs->a, start->pairs->b, inputs)};
    double least = outlook(beam, best.length, 1, start->count);
    const Probe *probes = start;
    for (uint32_t length = 1, count = 1; count && length <= best.length + PATIENCE && length < least;
         length++) {
        beam->kept_count = 0;
        for (uint32_t i = 0; i < count; i++) {
            weigh_steps(beam, &probes[i]);
            for (uint32_t j = 0; j < survey->machine->inputs; j++) {
                const Step *step = &beam->row[(beam->first_input + j) % survey->machine->inputs];
                if (step->separated > probes[i].separated &&
                    outlook(beam, length, step->separated, start->count) < least) {
                    least = outlook(beam, length, step->separated, start->count);
                    best = word_after(beam->arena, *step);
                }
                if (step->promise > step->separated * CERTAIN)
                    offer(beam, *step);
            }
        }
        count = beam->kept_count;
        Probe *further = ARENA_ARRAY(beam->arena, Probe, count);
        for (uint32_t i = 0; i < count; i++)
            further[i] = advance(beam, beam->kept[i]);
        probes = further;
    }
    return best;
}

// Cuts each word down to what the others leave to it.
static void trim(const Mealy *machine, WordSet *set, const Pair *pairs, size_t count) {
    for (uint32_t w = 0; w < set->count;) {
        uint32_t needed = 0;
        for (const Pair *pair = pairs; pair < pairs + count && needed < set->words[w].length; pair++) {
            uint32_t length = word_separation(machine, set->words[w], pair->a, pair->b);
            for (uint32_t other = 0; length > needed && other < set->count; other++)
                if (other != w && word_separation(machine, set->words[other], pair->a, pair->b))
                    length = 0;
            needed = MAX(needed, length);
        }
        if (needed)
            set->words[w++].length = needed;
        else
            set->words[w] = set->words[--set->count];
    }
}

static WordSet search_set(Beam *beam, const Pair *pairs, size_t count) {
    const Mealy *machine = beam->survey->machine;
    // Each word splits a class of states, so there are fewer words than states.
    WordSet set = {ARENA_ARRAY(beam->arena, Word, machine->states), 0};
    Pair *open = arena_copy(beam->arena, pairs, count * sizeof *pairs);
    Probe start = {.pairs = ARENA_ARRAY(beam->arena, Pair, MIN(count, MOST_PAIRS))};
    for (size_t left = count; left;) {
        start.count = (uint32_t)MIN(left, MOST_PAIRS);
        for (uint32_t i = 0; i < start.count; i++)
            start.pairs[i] = open[i * left / start.count];
        const Word word = set.words[set.count++] = search_word(beam, &start);
        const size_t before = left;
        left = 0;
        for (size_t i = 0; i < before; i++)
            if (!word_separation(machine, word, open[i].a, open[i].b))
                open[left++] = open[i];
    }
    trim(machine, &set, pairs, count);
    return set;
}

static WordSet copy_set(Arena *arena, WordSet set) {
    const WordSet copy = {ARENA_ARRAY(arena, Word, set.count), set.count};
    for (uint32_t w = 0; w < set.count; w++) {
        const Word word = set.words[w];
        copy.words[w] = (Word){arena_copy(arena, word.inputs, word.length * sizeof(uint32_t)), word.length};
    }
    return copy;
}

static WordSet separate(Arena *arena, const Survey *survey, const Pair *pairs, size_t count, size_t effort,
                        uint32_t seed) {
    static const double EAGERNESS[] = {3, 10, 1, 30};
    WordSet best = {0};
    if (!count)
        return best;
    const size_t rounds = effort / (MAX(count, 8) * survey->machine->inputs) + 1;
    const uint32_t width = (uint32_t)MIN(rounds / 4 + 1, MOST_WIDTH);
    for (uint32_t try = 0; try < MIN(rounds / width, MIN(count, MOST_TRIES)); try++) {
        g_autoptr(Arena) scratch = arena_new();
        Beam beam = {.survey = survey,
                     .arena = scratch,
                     .random = random_stream(seed, try),
                     .width = try < MOST_TRIES / 2 ? width : MIN(width, 1 + try % 3),
                     .eagerness = EAGERNESS[try % G_N_ELEMENTS(EAGERNESS)],
                     .first_input = seed % survey->machine->inputs,
                     .row = ARENA_ARRAY(scratch, Step, survey->machine->inputs)};
        const WordSet set = search_set(&beam, pairs, count);
        if (!try || word_set_cost(survey, set) < word_set_cost(survey, best))
            best = copy_set(arena, set);
    }
    return best;
}

WordSet separate_all(Arena *arena, const Survey *survey, uint32_t seed) {
    const uint32_t states = survey->machine->states;
    g_autofree Pair *pairs = g_new(Pair, (size_t)states * states / 2 + 1);
    size_t count = 0;
    for (uint32_t a = 0; a < states; a++)
        for (uint32_t b = 0; b < a; b++)
            pairs[count++] = (Pair){a, b};
    return separate(arena, survey, pairs, count, EFFORT, seed);
}

WordSet separate_one(Arena *arena, const Survey *survey, uint32_t state, uint32_t seed) {
    const uint32_t states = survey->machine->states;
    g_autofree Pair *pairs = g_new(Pair, states);
    size_t count = 0;
    for (uint32_t other = 0; other < states; other++)
        if (other != state)
            pairs[count++] = (Pair){state, other};
    return separate(arena, survey, pairs, count, EFFORT / states, seed);
}

double word_set_cost(const Survey *survey, WordSet set) {
    double cost = set.count ? 0 : survey->lead;
    for (uint32_t w = 0; w < set.count; w++)
        cost += survey->lead + set.words[w].length;
    return cost;
}
