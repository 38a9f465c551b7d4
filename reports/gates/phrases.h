// Findings in words, as plain text that several formats share. The page's arena owns each.
#pragma once

#include "reports/gates/totals.h"
#include "reports/text/page.h"

const char *phrase_total(const Page *page, Total total, const char *noun); // 5 of 10 mutants detected (50.0%)
const char *phrase_min_score(const Page *page, const json_t *min_score);
const char *phrase_contract(const Page *page, const json_t *contract);
const char *phrase_violation(const Page *page, const json_t *violation);
const char *phrase_edits(const Page *page, const json_t *edits);
const char *phrase_provenance(const Page *page, const json_t *document); // the version and the seed

// For the text of `rate`. Prints nothing unless the run had --min-score.
void text_min_score(const Page *page, const json_t *document);
