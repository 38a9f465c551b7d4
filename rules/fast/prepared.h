// What a judge is made of, for its checkers and its compiler.
#pragma once

#include "rules/fast/instances.h"
#include "rules/judge.h"

typedef struct Prepared {
    const Rule *rule;
    const Violations *known;
    const GArray *instances;
    const Readers *readers; // for each column
} Prepared;

struct Judge {
    Prepared *rules;
    uint32_t slots;
    Lowering lowering;
};

// Runs every instance on the unmutated data, to learn what it reads. It must find nothing new there.
bool checker_record(Checker *checker, Prepared *prepared, Diagnostics *diagnostics);
