// Reads a file of abstract tests. What is read here does not depend on any data set. The arena owns it.
#pragma once

#include "base/source.h"
#include "datasets/formula/parser.h"

typedef enum Part {
    PART_FOR,
    PART_FROM,
    PART_GIVEN,
    PART_FAILING,
    PART_WHEN,
    PART_THEN,
    PART_TO,
    PART_COUNT
} Part;

typedef struct AbstractTest {
    Token name;
    const Node *parts[PART_COUNT]; // NULL where a section is left out
} AbstractTest;

typedef struct State {
    Token name;
    bool has_parameter;
} State;

typedef struct Script {
    const Source *source;
    GPtrArray *tests;
    GPtrArray *states; // the first, without an argument, is initial
    GHashTable *defines;
    Token state_port; // without a text if the state is not exposed
} Script;

// NULL after an error.
const Script *script_read(Arena *arena, const Lexicon *lexicon, const char *path, Diagnostics *diagnostics);

static inline const State *script_state(const Script *script, uint32_t index) {
    return script->states->pdata[index];
}
