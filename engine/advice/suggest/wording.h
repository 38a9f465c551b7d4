// Conjectures as the sections of a rule: in B, and in words.
#pragma once

#include "engine/advice/suggest/conjecture.h"

// The arena owns the strings.
typedef struct Wording {
    const char *name; // perhaps taken already
    const char *law;  // "equality", "upper bound", …
    const char *scope;
    const char *claim;
    const char *formula;
} Wording;

Wording wording_of(Arena *arena, const Workspace *workspace, const Conjecture *conjecture);

// The formula that an engineer completes to catch replacements, additions or removals in a column.
const char *wording_template(Arena *arena, const Workspace *workspace, const Column *column, Damage damage);
