// A probabilistic prototype tree (PIPE, after Sałustowicz and Schmidhuber): for each position in a program,
// how likely each symbol is. Programs are drawn from it, and it moves towards those that do well.
#pragma once

#include "base/arena.h"
#include "base/random.h"
#include "gp/language.h"

typedef struct Prototype Prototype;

// Starts from the weights of the symbol table. Without `reaching`, programs keep to the cell that they pick.
// The arena owns it.
Prototype *prototype_new(Arena *arena, bool reaching);

Program prototype_draw(Prototype *prototype, Random *random);
// Draws the subtree at this position afresh, as the prototype has it there.
void prototype_redraw(Prototype *prototype, Program *program, size_t at, Random *random);
// Moves each probability along the program this share of the way to 1.
void prototype_learn(Prototype *prototype, const Program *program, double rate);
