// A machine as a reader collects it: names are numbered as they first appear, and transitions come in any
// order. The arena owns everything.
#pragma once

#include "engine/suites/mealy.h"

typedef struct Alphabet {
    GPtrArray *names;
    GHashTable *numbers;
} Alphabet;

uint32_t alphabet_add(Alphabet *alphabet, const char *name); // its number, new or not

typedef struct DraftTransition {
    uint32_t state;
    uint32_t input;
    uint32_t next;
    uint32_t output;
    Place place;
} DraftTransition;

typedef struct MealyDraft {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    Alphabet states; // the initial one first
    Alphabet inputs;
    Alphabet outputs;
    GArray *transitions;
} MealyDraft;

const char *draft_trim(const MealyDraft *draft, const char *text, size_t length);

// One reader for each format. False after an error.
bool draft_read_csv(MealyDraft *draft);
bool draft_read_dot(MealyDraft *draft);
