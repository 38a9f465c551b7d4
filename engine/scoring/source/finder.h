// The walk over a file's declarations that finds its sites. It knows what is in scope at each of them.
#pragma once

#include "engine/scoring/source/syntax.h"

typedef struct Name {
    const char *text;
    CXCursor cursor;
    bool offered;      // a variable that a mutant may name
    bool set;          // it surely has a value by now
    unsigned assigned; // if that is by an assignment, one more than the depth of its branch
} Name;

// How often a macro's body uses one stretch of an argument.
typedef struct Uses {
    unsigned all;
    unsigned converted;
} Uses;

typedef struct Finder {
    const Reading *reading;
    const Unit *unit;
    GArray *scope;       // of Name, the innermost last
    GHashTable *uses;    // by stretch
    GHashTable *entered; // the contexts that have any syntax
    GHashTable *found;   // families and spans that have a site
    GPtrArray *copyable; // the function's assignments, which may be added to a block
    const Syntax *final_return;
    bool returns_value;
    uint32_t holder;
    unsigned branch;     // how deep in branches and loops
    unsigned unswitched; // above 0 where a switch might not compile, or might change the meaning
    bool constant;       // in the initialiser of a static variable
} Finder;

void find_sites(const Reading *reading);

// A site at this span, with no variants yet.
CodeSite site_at(const Finder *finder, OperatorFamily family, Span span, const char *value);
// Adds spaces where tokens would run together. Does nothing on an ignored line, or to a site that is full.
void site_offer(const Finder *finder, CodeSite *site, Variant variant);
// Returns its number, or NO_SITE if it has no variants or is there already.
uint32_t site_keep(const Finder *finder, const CodeSite *site);
const char *span_brief(const Finder *finder, Span span); // for a sentence
// As many line ends as the span has, so that a mutant moves no line.
const char *span_line_ends(const Finder *finder, Span span);

Uses syntax_uses(const Finder *finder, const Syntax *node);
Name *scope_find(const Finder *finder, const char *text); // NULL if the file declares no such name
// Forgets the assignments of branches this deep, or deeper.
void scope_forget(const Finder *finder, unsigned branch);
void find_in_branch(Finder *finder, const Syntax *node, void (*find)(Finder *finder, const Syntax *node));
void find_in_declaration(Finder *finder, const Syntax *node);
void find_in_statement(Finder *finder, const Syntax *node);
void find_in_expression(Finder *finder, const Syntax *node);
void find_in_condition(Finder *finder, const Syntax *node, bool of_loop);

void find_operator(const Finder *finder, const Syntax *node);
bool find_constant(const Finder *finder, const Syntax *node); // whether it is one
// `whole` is the node itself where it is read, and the assignment where it is the target of one.
void find_name(const Finder *finder, const Syntax *node, const Syntax *whole);
bool syntax_is_constant(const Finder *finder, const Syntax *node);
