// Reads rule files. What is read here does not depend on any data set. The arena owns it.
#pragma once

#include "base/source.h"
#include "datasets/damage.h"
#include "datasets/formula/lexer.h"
#include "datasets/formula/node.h"
#include "datasets/project.h"

// The rating that a rule's author expects of it, for one column and kind.
typedef struct Contract {
    const char *column; // a name or a header path
    Place place;
    Damage damage;
    Level level;
} Contract;

// Text, and then perhaps a formula whose value is written after it.
typedef struct Phrase {
    const char *text;
    const Node *formula;
} Phrase;

typedef struct RuleText {
    const char *name;
    Place place;
    const char *scope; // [for]; this and the next may be NULL
    const char *claim; // [it holds that]
    const Node *formula;
    GArray *contracts;
    GArray *report; // of Phrase
    bool of_pack;
} RuleText;

// The rules of all the files, which share their defines.
typedef struct RuleBook {
    GPtrArray *sources;
    GPtrArray *rules;
    GHashTable *rule_names;
    GHashTable *defines;
    GHashTable *defaults; // the defines of packs: for each name, a list of them
    GPtrArray *modules;   // the files that others include; see `rules/modules.h`
} RuleBook;

RuleBook *rule_book_new(Arena *arena);
// Goes on after an error, to report one for each rule. False if there was any.
bool rule_book_read(Arena *arena, const Lexicon *lexicon, RuleBook *book, const Source *source,
                    Diagnostics *diagnostics);
bool rule_book_define(Arena *arena, const Lexicon *lexicon, RuleBook *book, const ProjectDefine *define,
                      Diagnostics *diagnostics);
