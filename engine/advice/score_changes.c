// Two runs of `score`, which list every mutant with its fate.
#include "engine/advice/changes.h"
#include "engine/scoring/rulings.h"

static Total total_scored(const json_t *document) {
    Total total = {0};
    for (size_t i = 0; i < field_size(document, "by_file"); i++) {
        total.mutants += field_count(field_item(document, "by_file", i), "counted");
        total.detected += field_count(field_item(document, "by_file", i), "detected");
    }
    return total;
}

// Whether the mutant is there, with a fate of this sort.
static bool fares(const json_t *mutant, bool (*is_of_sort)(Fate fate)) {
    for (Fate fate = 0; fate < FATE_COUNT; fate++)
        if (field_is(mutant, "fate", fate_name(fate)))
            return is_of_sort(fate);
    return false;
}

// A survivor in new code is listed, and counts against the total.
void compare_scores(const Comparison *comparison) {
    compare_totals(comparison, "all single faults", total_scored(comparison->before),
                   total_scored(comparison->after));
    const GArray *matches = matches_in(comparison, "mutants", (const char *[]){"id", NULL});
    MATCHES_EACH(match, matches) {
        const bool survived = fares(match->before, fate_is_survival),
                   survives = fares(match->after, fate_is_survival);
        const char *change = survives && fares(match->before, fate_is_detected)  ? "regressed"
                             : survived && fares(match->after, fate_is_detected) ? "improved"
                             : survives && !survived                             ? "added"
                             : survived && !match->after                         ? "removed"
                                                                                 : NULL;
        const json_t *mutant = match->after ? match->after : match->before;
        if (change)
            change_add(comparison, "mutant",
                       arena_printf(comparison->arena, "%s %s: %s", match->name, field_text(mutant, "unit"),
                                    field_text(mutant, "description")),
                       change, json_incref(json_object_get(match->before, "fate")),
                       json_incref(json_object_get(match->after, "fate")));
    }
}
