// What a suite is scored on: relations that the transformers damage, and what that damage means to a reader.
// C source, a control table and a Mealy machine are each one of these.
#pragma once

#include "datasets/dataset.h"
#include "datasets/edit.h"
#include "datasets/project.h"
#include "engine/scoring/jury.h"

// A span of a file, and the text that takes its place.
typedef struct Splice {
    Place place;
    const char *replacement;
} Splice;

typedef struct Account {
    const char *operator;  // the family of the fault, such as "relational"; "compound" for several
    const char *unit;      // the function, column or state that it is in
    const char *sentence;  // "replaced < with <="
    Place place;           // where to look first; may have no source
    const Splice *splices; // in the order of their files, not overlapping; making them applies the mutant
    uint32_t splice_count; // 0 where the files cannot be edited by position
} Account;

// A part of a file that has no mutants, and why.
typedef struct Omission {
    Place place;
    const char *reason;
} Omission;

typedef struct Subject {
    const Dataset *dataset;
    const Project *project; // names the graphs for hops
    const void *own;
    // Whether the overlay is a mutant at all. One that is not, such as a variable that is out of scope there,
    // is neither judged nor counted. NULL admits all. Any thread may ask.
    bool (*admits)(const void *own, const Mutant *mutant);
    Account (*account)(Arena *arena, const void *own, const Mutant *mutant);
    const char *language;    // of its files, for a viewer to colour them by; may be NULL
    const GArray *omissions; // of Omission; may be NULL
    // Tries to prove some mutants equivalent without any suite, and gives each an inquest. May be NULL. Any
    // thread may ask.
    void (*prove)(Arena *arena, const void *own, const Mutant *mutants, size_t count, Inquest *inquests);
} Subject;
