// Runs a mutator as it stands. This defines what a program means; the compiler must match it draw for draw.
#pragma once

#include "gp/language.h"
#include "gp/mutation.h"

void program_interpret(const Program *program, Mutation *mutation);

// One whole run, by the compiled form if there is one.
static inline Yield program_run(const Program *program, MutatorFunction *compiled, Mutation *mutation,
                                const Site *site, Random *random, Mutant *mutant) {
    mutation_begin(mutation, site, random);
    if (compiled)
        compiled(mutation);
    else
        program_interpret(program, mutation);
    return mutation_end(mutation, mutant);
}
