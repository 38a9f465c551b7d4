// The tokens of one file that the compiler sees, the macro calls among them, and what lies between them.
#pragma once

#include "engine/scoring/source/clang.h"
#include "engine/scoring/source/model.h"

// Tokens from `first` to `last`, both included.
typedef struct Stretch {
    uint32_t first;
    uint32_t last;
} Stretch;

// The file itself, or one argument of a macro call.
typedef struct Context {
    const struct MacroCall *call; // NULL for the file
    unsigned depth;
} Context;

typedef struct MacroCall {
    Stretch tokens;
    const Context *context;
} MacroCall;

typedef struct Token {
    Span span;
    const Context *context;
    const MacroCall *call; // if it is the name of one, or a parenthesis or comma of its own
} Token;

// One file while libclang has it open. The scratch arena owns what is not meant for the code.
typedef struct Reading {
    Arena *arena;
    Arena *scratch;
    const Clang *clang;
    CXTranslationUnit unit;
    CXFile handle;
    Code *code;
    uint32_t file;
    const Source *source;
    Diagnostics *diagnostics;
    Context top;
    GArray *tokens;
    GArray *directives; // of Span
    GArray *ignored;
    GHashTable *omitted; // offsets
} Reading;

void tokens_read(Reading *reading);

static inline const Token *token_at(const Reading *reading, uint32_t index) {
    return &g_array_index(reading->tokens, Token, index);
}

uint32_t token_from(const Reading *reading, uint32_t offset); // the first that starts there or later
// False for an index that is out of range, and for the punctuation of a macro call.
bool token_is(const Reading *reading, uint32_t index, const char *text);
Span stretch_span(const Reading *reading, Stretch stretch);
const char *span_text(const Reading *reading, Span span); // lasts as long as the code
bool span_has_directive(const Reading *reading, Span span);
bool span_is_conditional(const Reading *reading, Span span); // under an #if, or in a macro's argument
bool span_is_ignored(const Reading *reading, Span span);
// Where the location is written in this file: for a token of a macro's body, at the name of the call.
bool location_offset(const Reading *reading, CXSourceLocation location, uint32_t *offset);
// Lists the span as not mutated, unless one that starts there is listed already.
void reading_omit(const Reading *reading, Span span, const char *reason);
