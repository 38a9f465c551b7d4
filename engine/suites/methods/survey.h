// What every method needs to know of a minimal machine: a shortest word to each state (the state cover), and
// a shortest word that separates each pair of states. The arena owns it.
#pragma once

#include "engine/suites/mealy.h"

typedef struct Word {
    const uint32_t *inputs;
    uint32_t length;
} Word;

typedef struct Access {
    uint32_t from; // the last step of the state's word; the initial state has none
    uint32_t input;
    uint32_t depth;
} Access;

typedef struct Split {
    uint32_t length; // 0 between a state and itself
    uint32_t input;  // the first
} Split;

typedef struct Survey {
    const Mealy *machine;
    unsigned extra_states;
    const uint32_t *order; // the states, breadth first
    const Access *access;
    const Split *splits;
    uint32_t longest_split;
    // The traversal is the cover followed by all words of up to extra_states + 1 inputs. Its frontier is the
    // words that it does not extend. These figures only steer choices.
    const double *frontier; // how many of those end in each state
    double frontier_size;
    double interior_size;
    double lead; // the mean length of a word of the frontier
} Survey;

const Survey *survey_new(Arena *arena, const Mealy *minimal, unsigned extra_states);

static inline Split survey_split(const Survey *survey, uint32_t a, uint32_t b) {
    return survey->splits[(size_t)a * survey->machine->states + b];
}

// Writes a shortest word that separates the states, and returns its length.
uint32_t survey_separator(const Survey *survey, uint32_t a, uint32_t b, uint32_t *inputs);
// Whether the transition is the last step of a word of the cover.
bool survey_covers(const Survey *survey, uint32_t state, uint32_t input);
// The length of the shortest prefix of the word that separates the states, or 0 if none does.
uint32_t word_separation(const Mealy *machine, Word word, uint32_t a, uint32_t b);
