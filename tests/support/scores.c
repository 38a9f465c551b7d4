#include "tests/support/scores.h"

static bool is_on(const json_t *item, unsigned line) {
    return field_count(json_object_get(item, "place"), "line") == line;
}

const json_t *find_mutant(const json_t *document, unsigned line, const char *description) {
    for (size_t i = 0; i < field_size(document, "mutants"); i++) {
        const json_t *mutant = field_item(document, "mutants", i);
        if (is_on(mutant, line) && field_is(mutant, "description", description))
            return mutant;
    }
    cr_assert_fail("no '%s' on line %u of %s", description, line,
                   compact(json_object_get(document, "mutants")));
    return NULL;
}

size_t mutants_on(const json_t *document, unsigned line) {
    size_t count = 0;
    for (size_t i = 0; i < field_size(document, "mutants"); i++)
        count += is_on(field_item(document, "mutants", i), line);
    return count;
}

const char *omission_on(const json_t *document, unsigned line) {
    for (size_t i = 0; i < field_size(document, "omissions"); i++)
        if (is_on(field_item(document, "omissions", i), line))
            return field_text(field_item(document, "omissions", i), "reason");
    return "";
}
