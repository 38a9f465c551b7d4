// What the reader keeps of C source once libclang has gone: sites with their variants, and runs of
// statements.
#pragma once

#include "engine/scoring/source/code.h"

// Bytes of a file, without the one at `end`.
typedef struct Span {
    uint32_t start;
    uint32_t end;
} Span;

static inline bool spans_overlap(Span a, Span b) {
    return a.start < b.end && b.start < a.end;
}

// Where sites have one span, the switch of an earlier family goes outside that of a later one.
typedef enum OperatorFamily {
    FAMILY_EMPTIED,
    FAMILY_SWAPPED,
    FAMILY_DELETED,
    FAMILY_ADDED,
    FAMILY_CONDITION, // this and the rest are of expressions
    FAMILY_RELATIONAL,
    FAMILY_LOGICAL,
    FAMILY_ARITHMETIC,
    FAMILY_BITWISE,
    FAMILY_CONSTANT,
    FAMILY_ENUMERATOR,
    FAMILY_VARIABLE,
    FAMILY_COUNT
} OperatorFamily;

typedef struct Variant {
    Span span; // within the site's
    const char *replacement;
    const char *value; // what the site's cell holds instead
    const char *sentence;
} Variant;

// A function, or a variable outside any.
typedef struct Unit {
    const char *name;
    Span all;
    Span title; // its name there
    Span body;
    bool function;
    bool inlined;
    bool separable; // `;` in place of its body leaves a declaration
    bool copyable;  // under another name
} Unit;

#define NO_SITE UINT32_MAX

typedef struct CodeSite {
    OperatorFamily family;
    uint32_t file;
    const Unit *unit;
    Span span;       // the expression or the statements that its switch chooses between
    uint32_t focus;  // where to look
    uint32_t second; // where the second of two swapped statements starts
    uint32_t holder; // the statement that it is in, as an index of `holders`
    bool switchable;
    bool conditional;  // under an #if or in a macro's argument, so another compiler may leave it out
    const char *value; // the operator, constant or name that is there
    uint32_t count;
    Variant variants[MOST_VARIANTS];
} CodeSite;

typedef struct Statement {
    Span span;
    uint32_t deleted; // sites, or NO_SITE
    uint32_t swapped; // with the next
} Statement;

// Statements that follow one another, with no label, declaration or jump between them.
typedef struct Block {
    uint32_t file;
    uint32_t holder;
    GArray *statements;
    uint32_t emptied;
    uint32_t added;
    Span addition; // the statement that is copied to its end
} Block;

// A place where the step counter advances: before a statement, or around a function's body.
typedef struct Step {
    Span span;
    bool entry;
} Step;

// One way in which a file is compiled.
typedef struct Recipe {
    const char *compiler;
    const char *const *flags;
} Recipe;

typedef struct CodeFile {
    const Source *source;
    GArray *recipes; // it is read by the first
    bool strict;
    GPtrArray *units;
    GPtrArray *statics;   // the names of its variables that have internal linkage
    GHashTable *mentions; // by the name of a static function or variable, a Span that takes in all its uses
    GArray *steps;
} CodeFile;

typedef struct Proofs Proofs;

struct Code {
    Subject subject;
    GArray *files;
    GArray *sites;
    GArray *blocks;
    GArray *holders; // for each statement, the one that it is in, or itself
    GArray *omissions;
    GArray *parts; // for each column of the data set
    Proofs *proofs;
};

static inline const CodeSite *code_site(const Code *code, uint32_t site) {
    return &g_array_index(code->sites, CodeSite, site);
}

static inline const CodeFile *code_file(const Code *code, uint32_t file) {
    return &g_array_index(code->files, CodeFile, file);
}

static inline const Recipe *file_recipe(const CodeFile *file, guint index) {
    return &g_array_index(file->recipes, Recipe, index);
}

static inline const Variant *choice_variant(const Code *code, Choice choice) {
    return &code_site(code, choice.site)->variants[choice.variant - 1];
}

// Gives the code its data set and its subject. False after an error.
bool code_relate(Arena *arena, Code *code, Diagnostics *diagnostics);
Proofs *proofs_new(Arena *arena);
void code_prove(Arena *arena, const void *own, const Mutant *mutants, size_t count, Inquest *inquests);

// The file with its functions only declared where that can be done, and with a copy of a function for each
// wanted variant and for the function as it is. A copy's name is COPY_NAME and a number.

const char *code_only_copies(Arena *arena, const Code *code, uint32_t file, const Word *wanted);

static inline uint32_t unit_copy_number(const Code *code, const Unit *unit) {
    return code_variants(code) + unit->all.start;
}

static inline bool site_is_copyable(const CodeSite *site) {
    return site->unit->copyable && site->span.start >= site->unit->body.start;
}

// C text without its comments, on one line.
const char *text_flattened(Arena *arena, const char *text, size_t length);
// The patched text, with the bodies of other functions than the mutant's left out where that can be done.
const char *code_isolated(Arena *arena, const Code *code, uint32_t file, const Choices *around,
                          const Choices *made);
