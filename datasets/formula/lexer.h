// Cuts a span of B text into tokens, one at a time. Words are not reserved here: the parser decides by
// position whether `size` is an operator or a column.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"
#include "datasets/formula/operators.h"

typedef enum TokenTag {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_QUOTED,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_SYMBOL,
    TOKEN_BAD
} TokenTag;

typedef struct Token {
    TokenTag tag;
    Place place;
    const char *text;         // without quotes; for TOKEN_BAD, what is wrong
    const Operator *leading;  // what it means where an operand is due, if anything
    const Operator *trailing; // what it means after an operand
    const char *label;        // from a /*@label name */ pragma before it
} Token;

// The spellings of the operator table, indexed. The arena owns it.
typedef struct Lexicon Lexicon;
const Lexicon *lexicon_new(Arena *arena);

// May be copied, to look ahead.
typedef struct Lexer {
    Arena *arena;
    const Lexicon *lexicon;
    const Source *source;
    uint32_t offset;
    uint32_t end;
} Lexer;

Token lexer_next(Lexer *lexer);
