// C source as a subject, and the texts that a jury compiles to judge its mutants.
//
// A site is a place that can be damaged in a few ways, which are numbered from 1. A mutant is a choice at one
// site or at several of one file that do not overlap. Once read, the code never changes, and any thread may
// use it.
#pragma once

#include "base/bits.h"
#include "engine/request.h"
#include "engine/scoring/subject.h"

typedef struct Code Code;

// How a build was seen to call the compiler.
typedef struct Build {
    const char *folder;     // the copy of the current folder that it ran in, with whatever it generated
    const json_t *commands; // as in a compilation database
} Build;

bool names_compiler(const char *program);

// Reads the request's `sources`, with flags from the compilation database, from the build, which may be NULL,
// and from `cflags`. The arena owns the result; NULL after an error.
const Code *code_read(Arena *arena, const Request *request, const Build *build, Diagnostics *diagnostics);
// It proves a mutant equivalent if that compiles to the same optimised object code as the original.
const Subject *code_subject(const Code *code);

uint32_t code_files(const Code *code);
const Source *code_source(const Code *code, uint32_t file);     // its text is the file's bytes, unconverted
const char *const *code_flags(const Code *code, uint32_t file); // for any C compiler; they end with NULL
uint32_t code_sites(const Code *code);                          // of all files
uint32_t code_site_file(const Code *code, uint32_t site);
// Adds the sites that start on the lines where a compiler's messages report errors.
void code_mark_errors(const Code *code, const char *messages, Word *sites);
bool code_is_strict(const Code *code); // it is known to be built with warnings as errors

typedef struct Choice {
    uint32_t file;
    uint32_t site; // also the probe that is set when the site is reached
    uint8_t variant;
} Choice;

enum { MOST_CHOICES = 8, MOST_VARIANTS = 3 };

static inline uint32_t choice_number(Choice choice) {
    return choice.site * MOST_VARIANTS + choice.variant - 1;
}

static inline uint32_t code_variants(const Code *code) { // above any such number
    return code_sites(code) * MOST_VARIANTS;
}

typedef struct Choices {
    Choice items[MOST_CHOICES]; // in the order of the text
    uint32_t count;             // 0 if the mutant is not admitted
} Choices;

// A switchable mutant behaves like the original until one of its sites is reached.
Choices code_choices(const Code *code, const Mutant *mutant);
// `off` has a bit for each site that is left out of the switched text, and may be NULL.
bool code_switchable(const Code *code, const Choices *choices, const Word *off);

// The texts below keep the file's line numbers, lack its byte-order mark, and belong to the arena. The
// switched and the counted text are C89 if the file is, and leave these for a runtime to define:
//
//     unsigned char *wheeltap_choices;  for each site, 0 or a variant
//     unsigned char *wheeltap_probes;   for each site, set to 1 when it is reached
//     unsigned long *wheeltap_steps;    one counter of function entries, turns of loops, and gotos
//     unsigned long wheeltap_limit;
//     int wheeltap_overrun(void);       called at each step past the limit; should not return
const char *code_switched(Arena *arena, const Code *code, uint32_t file, const Word *off);
const char *code_patched(Arena *arena, const Code *code, uint32_t file, const Choices *choices);
const char *code_counted(Arena *arena, const Code *code, uint32_t file,
                         const Choices *choices); // and patched

// To learn from one build which variants raise a warning, each is made in a copy of its function. The
// compiler's messages on a copy then name COPY_NAME and the choice's number. These sets are of such numbers.
#define COPY_NAME "wheeltap_copy_"
void code_sort_variants(const Code *code, Word *copyable, Word *others);
// Adds to `copied` those of the wanted ones that it had room for, which is at least one if the file has any.
const char *code_with_copies(Arena *arena, const Code *code, uint32_t file, const Word *wanted, Word *copied);
