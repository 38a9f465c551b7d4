// Reads the semi-formal sections of a rule: prose, contracts and report text.
#pragma once

#include "rules/rule_file.h"

typedef struct SectionReader {
    Arena *arena;
    const Lexicon *lexicon;
    const char *plain; // the file's text with its comments blanked
    Diagnostics *diagnostics;
} SectionReader;

Place section_trim(const SectionReader *reader, Place place);
const char *section_prose(const SectionReader *reader, Place place);    // on one line
const char *section_unquoted(const SectionReader *reader, Place place); // the same, without quotes around it

void section_contracts(const SectionReader *reader, Place place, GArray *contracts);
void section_report(const SectionReader *reader, Place place, GArray *phrases);
