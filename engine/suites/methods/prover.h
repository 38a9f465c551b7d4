// Adds to the evidence until it separates facts. Two facts are separated when one word follows both, with
// different outputs: they are then different states of any implementation that passes.
#pragma once

#include "engine/suites/methods/builders.h"
#include "engine/suites/methods/evidence.h"

typedef struct Prover {
    Evidence *evidence;
    const Mealy *machine;
    Tactics tactics;
    uint32_t *rivals; // room for all states
    uint32_t *path;   // this and the next are room for the words of a search
    uint32_t *found;
} Prover;

Prover prover_new(Arena *arena, const Survey *survey, Tactics tactics);
// Adds the words of the state's identifier that the fact is likely to need. Proves nothing by itself.
void prover_prepare(const Prover *prover, uint32_t fact);
// Does nothing for facts of one state. Once a gate is merged, `fact` must be outside the base.
void prover_separate(const Prover *prover, uint32_t fact, uint32_t other);
void prover_identify(const Prover *prover, uint32_t fact); // separates it from every base fact
