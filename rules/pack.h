// Rule files that are built into the program, and the binding of their words. A pack's rule is run on a data
// set only if each of its free names is a define, a column or a constant there. A pack's own defines are
// defaults: they yield to any of these, and of several with one name the first whose words are bound counts.
#pragma once

#include "rules/formula.h"
#include "rules/rule_file.h"

// Reads a pack such as "pack:routes", or else a file. NULL after an error.
const Source *rule_source_read(Arena *arena, FileName file, Diagnostics *diagnostics);

// The data set's arena owns these three.
Names rule_book_names(const RuleBook *book, const Dataset *dataset);
// The words for want of which the rule is not run. None for a rule that is not a pack's.
GPtrArray *rule_unbound_words(const RuleBook *book, const Dataset *dataset, const RuleText *rule);
// The column that a word is, or is defined to be. NULL if it stands for any other formula.
const Column *word_column(Names names, const char *word);
