// Expressions as B text and as English. The speller's arena owns each result.
#pragma once

#include "engine/advice/suggest/expression.h"
#include "engine/workspace.h"

typedef struct Speller {
    Arena *arena;
    const Workspace *workspace;
} Speller;

// A short name for a member of the type, which hides no other name and is not `taken`, which may be NULL.
const char *spell_variable(const Speller *speller, const Type *type, const char *taken);
const char *spell_type(const Speller *speller, const Type *named);
const char *spell_column(const Speller *speller, const Column *column); // as a relation, or else a set

// Each of these can stand beside a comparison without brackets.
const char *spell_whole(const Speller *speller, const Expression *expression); // which is not rowwise
const char *spell_row(const Speller *speller, const Expression *expression, const char *key);
const char *spell_list(const Speller *speller, const Column *column, const char *key);
const char *spell_operand(const Speller *speller,
                          const Expression *expression); // whole, in brackets if need be

const char *say_type(const Speller *speller, const Carrier *carrier);
// The members of a set; or what a relation gives for the things that `of` describes, or with NULL for "it".
const char *say_expression(const Speller *speller, const Expression *expression, const char *of);
