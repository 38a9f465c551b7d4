// Rule files that include one another. The rules and defines of an included file are known as `module::name`.
// A file is read once however often it is included. The arena owns all of this.
#pragma once

#include "rules/sections.h"

typedef struct Module {
    const Source *source;
    const char *identity;          // its path, with links resolved
    const char *name;              // NULL for a file that the user named, whose names stay as they are
    const struct Module *includer; // the first
    GHashTable *aliases;           // the modules that it includes, by what it calls them
    GPtrArray *rules;
    GPtrArray *defines;
} Module;

Module *module_new(Arena *arena, const Source *source);
bool module_is_named_at(const char *text); // whether a file follows the word `include`
// Takes the rest of an include line. Returns the module if it is still to be read, and otherwise NULL.
Module *module_include(const SectionReader *reader, RuleBook *book, Module *includer, Place line);
// Once the module is read: gives the names in its formulas their modules.
void module_resolve(Arena *arena, const Module *module);

const char *module_qualify(Arena *arena, const Module *module, const char *name);
const char *module_local_name(const char *name);
