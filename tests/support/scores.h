// What the tests of `score` share.
#pragma once

#include "tests/support/support.h"

// Scores m.c, which t.c tests.
#define SCORE_M "score --source m.c --build 'cc -o t t.c m.c' --test ./t"

// The first mutant on this line with this description, which must be there.
const json_t *find_mutant(const json_t *document, unsigned line, const char *description);
#define assert_fate(document, line, description, fate)                                                       \
    cr_assert_str_eq(field_text(find_mutant((document), (line), (description)), "fate"), (fate), "%s",       \
                     compact(find_mutant((document), (line), (description))))
size_t mutants_on(const json_t *document, unsigned line);
const char *omission_on(const json_t *document, unsigned line); // its reason, or ""
