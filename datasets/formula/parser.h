// Reads B formulas by precedence climbing. Predicates and expressions share one grammar; typing tells them
// apart. After its first error a parser stands at the end of its text, and every result is a harmless leaf.
#pragma once

#include "datasets/formula/lexer.h"
#include "datasets/formula/node.h"

enum { DEEPEST_NESTING = 200 };

typedef struct Parser {
    Lexer lexer;
    Diagnostics *diagnostics;
    Token token;
    Place previous;
    unsigned depth;
    bool in_brackets; // where `;` composes relations; outside, it separates formulas
    bool failed;
    GArray *labelled; // if set, gets each Token that has a label
} Parser;

Parser parser_new(Arena *arena, const Lexicon *lexicon, Place span, Diagnostics *diagnostics);

Token parser_take(Parser *parser);
Token parser_peek(const Parser *parser);                // the token after the current one
bool parser_at(const Parser *parser, const char *text); // a symbol, or a word without backquotes
bool parser_accept(Parser *parser, const char *text);
void parser_expect(Parser *parser, const char *text);
void parser_fail(Parser *parser, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);
void parser_expected(Parser *parser, const char *what); // fails at the current token

Token parse_name(Parser *parser);
Node *parse_formula(Parser *parser);
Definition *parse_definition(Parser *parser);

// The whole span as one formula; NULL after an error.
Node *formula_parse(Arena *arena, const Lexicon *lexicon, Place span, Diagnostics *diagnostics);
