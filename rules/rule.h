// Rules made ready for one data set: those of the rule files, and then the properties of its machines.
// A pack's rule whose words are not all bound is left out.
#pragma once

#include "datasets/edit.h"
#include "rules/formula.h"
#include "rules/rule_file.h"

typedef struct Rule {
    const RuleText *text;
    Formula *formula;
    Formula *strict;           // its strict reading, where that may differ; else NULL
    const Node **report;       // the formula of each phrase of the report, or NULL where it has none
    const Column **contracted; // the column of each contract; NULL where a pack's word is no subject column
    Word *reads;               // the columns that the formula names
} Rule;

// Of Rule. The data set's arena owns them; NULL after an error.
GPtrArray *rules_prepare(const Dataset *dataset, const RuleBook *book, Diagnostics *diagnostics);

bool rule_reads_any(const Rule *rule, const Mutant *mutant); // of the columns that it changes

static inline bool rule_reads(const Rule *rule, const Column *column) {
    return bits_has(rule->reads, column->index);
}
