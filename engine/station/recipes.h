// What each column of a generated station holds. The files in recipes/ have these lines:
//
//   type NAME [ELEMENT…]          without elements, the survey names them
//   reference TABLE KEY-TYPE      starts a table, as does `subject`
//   CELL NAME : TYPE              a column that the survey fills in
//   CELL NAME = FORMULA           a column made from any others
//
// CELL is `set`, `list`, `one`, `each` (exactly one), `chain` (a list that is never empty and has no
// repeats), or `let` for a relation that is not written. Formulas have B's syntax, but work on each row of a
// relation: `card(path)` relates a route to the number of its sections, and `sum(path, section_length)` to
// its length.
//
// The recipes are part of the program, so a mistake in them stops it.
#pragma once

#include "datasets/formula/node.h"
#include "engine/station/links.h"

typedef struct CellForm {
    const char *word;
    const char *declaration; // as a project file has it; NULL if the relation is not written
    uint32_t least;
    uint32_t most;
    bool sorted;
} CellForm;

typedef struct Recipe {
    const char *name;
    const CellForm *form;
    Sort *keys;
    Sort *values;        // with the next, where the survey fills it in
    GArray *facts;       // of Link
    const Node *formula; // otherwise
    Links links;         // once it is needed
} Recipe;

typedef struct Chapter {
    const char *name;
    Sort *keys;
    bool subject;
    GPtrArray *recipes; // of the columns that are written
} Chapter;

typedef struct Cookbook {
    Arena *arena;
    Sort *integers;
    Sort *booleans;
    GPtrArray *declared; // the other sorts
    GPtrArray *chapters; // one for each table
    GHashTable *sorts;
    GHashTable *recipes;
} Cookbook;

Cookbook *cookbook_new(Arena *arena);
// Adds a value, spelled as in a table, to a cell of a surveyed column.
void cookbook_note(const Cookbook *book, const char *column, const char *key, const char *value);
void cookbook_note_number(const Cookbook *book, const char *column, const char *key, int32_t value);
// The number of an element, which only an open sort may not have yet.
uint32_t sort_number(Arena *arena, Sort *sort, const char *element);
