// Completeness is judged by two oracles that share nothing with the methods: a search of all machines within
// the bound, and random mutants.
#include "base/random.h"
#include "engine/suites/methods/methods.h"
#include "tests/support/support.h"

#include <math.h>

SUITE(methods);

enum { MOST_STATES = 16, MOST_INPUTS = 4, UNSET = 255 };

typedef struct Candidate {
    uint32_t states;
    uint8_t next[MOST_STATES][MOST_INPUTS];
    uint8_t output[MOST_STATES][MOST_INPUTS];
} Candidate;

// WHEELTAP_ROUNDS multiplies the number of machines, for a longer search.
static unsigned rounds(unsigned usual) {
    const char *factor = g_getenv("WHEELTAP_ROUNDS");
    return usual * (factor ? (unsigned)strtoul(factor, NULL, 10) : 1);
}

// Most outputs are 0, so that states take long words to tell apart.
static Mealy *random_machine(Arena *arena, Random *random, uint32_t states, uint32_t inputs,
                             uint32_t outputs) {
    Mealy *machine = ARENA_NEW(arena, Mealy);
    *machine = (Mealy){.states = states, .inputs = inputs, .outputs = outputs};
    machine->next = ARENA_ARRAY(arena, uint32_t, states * inputs);
    machine->output = ARENA_ARRAY(arena, uint32_t, states * inputs);
    const uint32_t rarity = 1 + random_below(random, 3);
    for (uint32_t at = 0; at < states * inputs; at++) {
        machine->next[at] = random_below(random, states);
        machine->output[at] = random_below(random, rarity) ? 0 : random_below(random, outputs);
    }
    return machine;
}

static const Mealy *random_minimal(Arena *arena, Random *random, uint32_t states, uint32_t inputs) {
    for (;;) {
        const uint32_t outputs = 2 + random_below(random, 2);
        const Mealy *machine = mealy_minimal(arena, random_machine(arena, random, states, inputs, outputs));
        if (machine->states == states)
            return machine;
    }
}

// A transition that is unset could have any output.
static bool conforms(const Mealy *model, const Candidate *candidate, uint32_t state, uint32_t own,
                     bool seen[MOST_STATES][MOST_STATES]) {
    if (seen[state][own])
        return true;
    seen[state][own] = true;
    for (uint32_t input = 0; input < model->inputs; input++) {
        const size_t at = mealy_at(model, state, input);
        if (candidate->next[own][input] == UNSET || candidate->output[own][input] != model->output[at] ||
            !conforms(model, candidate, model->next[at], candidate->next[own][input], seen))
            return false;
    }
    return true;
}

static bool equivalent(const Mealy *model, const Candidate *candidate) {
    bool seen[MOST_STATES][MOST_STATES] = {0};
    return conforms(model, candidate, 0, 0, seen);
}

// The earliest step of any test at which the candidate has no transition.
typedef struct Gap {
    size_t step;
    uint32_t own;
    uint32_t input;
    uint32_t output;
} Gap;

static bool passes(const Mealy *model, Words words, const Candidate *candidate, Gap *gap) {
    *gap = (Gap){.step = SIZE_MAX};
    for (size_t test = 0; test < words.count; test++)
        for (size_t step = 0, state = 0, own = 0; step < words.starts[test + 1] - words.starts[test];
             step++) {
            const uint32_t input = words.inputs[words.starts[test] + step];
            const size_t at = mealy_at(model, (uint32_t)state, input);
            if (candidate->next[own][input] == UNSET) {
                if (step < gap->step)
                    *gap = (Gap){step, (uint32_t)own, input, model->output[at]};
                break;
            }
            if (candidate->output[own][input] != model->output[at])
                return false;
            state = model->next[at];
            own = candidate->next[own][input];
        }
    return true;
}

// Whether some machine of at most `bound` states extends the candidate, passes, and differs from the model.
static bool impostor_exists(const Mealy *model, Words words, Candidate candidate, uint32_t bound) {
    Gap gap;
    if (!passes(model, words, &candidate, &gap))
        return false;
    if (gap.step == SIZE_MAX)
        return !equivalent(model, &candidate);
    candidate.output[gap.own][gap.input] = (uint8_t)gap.output;
    for (uint32_t target = 0, used = candidate.states; target <= used && target < bound; target++) {
        candidate.next[gap.own][gap.input] = (uint8_t)target;
        candidate.states = MAX(used, target + 1);
        if (impostor_exists(model, words, candidate, bound))
            return true;
    }
    return false;
}

static bool is_complete(const Mealy *model, Words words, unsigned extra) {
    Candidate blank = {.states = 1};
    memset(blank.next, UNSET, sizeof blank.next);
    return !impostor_exists(model, words, blank, model->states + extra);
}

static Candidate copy_of(const Mealy *model) {
    Candidate copy = {.states = model->states};
    for (uint32_t at = 0; at < model->states * model->inputs; at++) {
        copy.next[at / model->inputs][at % model->inputs] = (uint8_t)model->next[at];
        copy.output[at / model->inputs][at % model->inputs] = (uint8_t)model->output[at];
    }
    return copy;
}

// The extra states are a chain of clones, with a fault at its end, where it is hardest to reach.
static Candidate mutant_of(const Mealy *model, Random *random, unsigned extra) {
    Candidate mutant = copy_of(model);
    uint32_t state = random_below(random, model->states);
    for (; extra; extra--) {
        uint8_t *next = &mutant.next[state][random_below(random, model->inputs)];
        state = mutant.states++;
        memcpy(mutant.next[state], mutant.next[*next], MOST_INPUTS);
        memcpy(mutant.output[state], mutant.output[*next], MOST_INPUTS);
        *next = (uint8_t)state;
    }
    do {
        const uint32_t input = random_below(random, model->inputs);
        if (random_below(random, 4))
            mutant.next[state][input] = (uint8_t)random_below(random, mutant.states);
        else
            mutant.output[state][input] = (uint8_t)random_below(random, model->outputs);
        state = random_below(random, mutant.states);
    } while (!random_below(random, 3));
    return mutant;
}

static bool is_prefix_free(Words words) {
    for (size_t a = 0; a < words.count; a++)
        for (size_t b = 0, length = words.starts[a + 1] - words.starts[a]; b < words.count; b++)
            if (!length || (a != b && length <= words.starts[b + 1] - words.starts[b] &&
                            !memcmp(words.inputs + words.starts[a], words.inputs + words.starts[b],
                                    length * sizeof(uint32_t))))
                return false;
    return true;
}

static const char *drawing(const Mealy *machine) {
    g_autoptr(GString) out = g_string_new(NULL);
    mealy_draw(machine, out);
    return TEXT("%s", out->str);
}

Test(methods, no_machine_within_the_bound_passes_and_differs) {
    for (unsigned round = 0; round < rounds(300); round++) {
        g_autoptr(Arena) arena = arena_new();
        Random random = random_stream(1, round);
        const unsigned extra = round % 3;
        const uint32_t inputs = round % 16 ? 2 + random_below(&random, 2) : 1;
        const uint32_t states = 1 + random_below(&random, (inputs == 3 ? 5 : 6) - extra);
        const Mealy *model = random_minimal(arena, &random, states, inputs);
        for (Method method = METHOD_W; method <= METHOD_BEST; method++)
            if (!is_complete(model, words_complete(arena, model, method, extra), extra))
                cr_assert_fail("method %d, %u extra:\n%s", method, extra, drawing(model));
    }
}

Test(methods, the_search_exposes_a_suite_for_too_few_states) {
    Random random = random_stream(2, 0);
    for (unsigned extra = 0; extra < 2; extra++) {
        const Mealy *model = random_minimal(scratch_arena(), &random, 3, 2);
        cr_assert(!is_complete(model, words_complete(scratch_arena(), model, METHOD_H, extra), extra + 1));
    }
}

Test(methods, the_model_passes_and_every_different_mutant_fails) {
    for (unsigned round = 0; round < rounds(45); round++) {
        g_autoptr(Arena) arena = arena_new();
        Random random = random_stream(3, round);
        const unsigned extra = round % 3;
        const uint32_t states = 5 + random_below(&random, 9);
        const Mealy *model = random_minimal(arena, &random, states, 2 + random_below(&random, 3));
        size_t before = SIZE_MAX;
        for (Method method = METHOD_W; method <= METHOD_BEST; method++) {
            const Words words = words_complete(arena, model, method, extra);
            const size_t total = words.starts[words.count];
            const double estimate = words_estimate(model, method, extra);
            const Candidate same = copy_of(model);
            Gap gap;
            cr_assert(passes(model, words, &same, &gap) && is_prefix_free(words) && total <= before);
            cr_assert(estimate < 4.0 * total && total < 4 * estimate, "%g for %zu", estimate, total);
            before = total;
            for (unsigned i = 0; i < 2000; i++) {
                const Candidate mutant = mutant_of(model, &random, extra);
                if (!equivalent(model, &mutant) && passes(model, words, &mutant, &gap))
                    cr_assert_fail("method %d, %u extra:\n%s", method, extra, drawing(model));
            }
        }
    }
}

Test(methods, estimates_do_not_overflow) {
    Random random = random_stream(4, 0);
    const Mealy *model = random_minimal(scratch_arena(), &random, 4, 3);
    for (Method method = METHOD_W; method <= METHOD_BEST; method++) {
        cr_assert(words_estimate(model, method, 50) > 1e24);
        cr_assert(isinf(words_estimate(model, method, UINT_MAX)));
    }
}

Test(methods, thousands_of_inputs_and_many_sinks) {
    enum { STATES = 40, LIVE = 15, INPUTS = 3000 };
    Random random = random_stream(5, 0);
    Mealy *machine = random_machine(scratch_arena(), &random, STATES, INPUTS, STATES);
    for (uint32_t at = 0; at < STATES * INPUTS; at++) {
        const uint32_t state = at / INPUTS;
        if (state >= LIVE)
            machine->next[at] = state;
        machine->output[at] = machine->next[at] < LIVE ? 0 : machine->next[at];
    }
    const Mealy *model = mealy_minimal(scratch_arena(), machine);
    cr_assert_eq(model->states, STATES);
    for (Method method = METHOD_W; method <= METHOD_BEST; method++) {
        const Words words = words_complete(scratch_arena(), model, method, 0);
        cr_assert(words.starts[words.count] < (size_t)10 * STATES * INPUTS);
    }
}

Test(methods, suites_are_about_as_short_as_the_peers) {
    NEEDS_SHARED();
    static const char *const NAMES[] = {"w", "wp", "h", "best"};
    g_auto(GStrv) lines = g_strsplit(contents(SHARED "/cases/suite-sizes.tsv"), "\n", 0);
    for (char **line = lines + 1; *line && **line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, "\t", 0);
        g_autoptr(Arena) arena = arena_new();
        g_autoptr(Diagnostics) diagnostics = diagnostics_new();
        const Mealy *machine =
            mealy_read(arena, (FileName){.path = TEXT(SHARED "/data/mealy/%s", cells[0])}, diagnostics);
        cr_assert(machine, "%s", diagnostics_text(diagnostics));
        Method method = METHOD_W;
        while (method < METHOD_BEST && strcmp(NAMES[method], cells[2]) != 0)
            method++;
        const Words words = words_complete(arena, mealy_minimal(arena, machine), method,
                                           (unsigned)strtoul(cells[1], NULL, 10));
        cr_expect(words.starts[words.count] <= 1.15 * strtod(cells[4], NULL), "%zu for %s",
                  words.starts[words.count], *line);
    }
}
