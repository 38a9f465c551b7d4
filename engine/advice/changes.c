#include "engine/advice/changes.h"

#include "engine/describe.h"

#include <math.h>

static const double FALSE_ALARMS = 0.05; // the chance that noise is taken for a change in any row at all
static const double PRINTING = 1e-12;    // JSON keeps fifteen digits of a ratio

void change_add(const Comparison *comparison, const char *part, const char *name, const char *change,
                json_t *before, json_t *after) {
    json_array_append_new(json_object_get(comparison->document, "changes"),
                          json_pack("{s:s, s:s, s:s, s:o?, s:o?}", "part", part, "name", name, "change",
                                    change, "before", before, "after", after));
}

static const char *name_of(Arena *arena, const json_t *item, const char *const *fields) {
    const char *name = field_text(item, *fields);
    while (*++fields)
        name = arena_printf(arena, "%s, %s", name, field_text(item, *fields));
    return name;
}

static GArray *matches_of(Arena *arena, const json_t *before, const json_t *after,
                          const char *const *fields) {
    GArray *matches = arena_vector(arena, sizeof(Match));
    GHashTable *places = arena_name_table(arena);
    const json_t *lists[] = {after, before};
    for (size_t side = 0; side < G_N_ELEMENTS(lists); side++) {
        for (size_t i = 0; i < json_array_size(lists[side]); i++) {
            const json_t *item = json_array_get(lists[side], i);
            const char *name = name_of(arena, item, fields);
            if (!g_hash_table_contains(places, name)) {
                g_hash_table_insert(places, (void *)name, GUINT_TO_POINTER(matches->len));
                g_array_append_vals(matches, &(Match){.name = name}, 1);
            }
            Match *match =
                &g_array_index(matches, Match, GPOINTER_TO_UINT(g_hash_table_lookup(places, name)));
            *(side ? &match->before : &match->after) = item;
        }
    }
    return matches;
}

GArray *matches_in(const Comparison *comparison, const char *list, const char *const *fields) {
    return matches_of(comparison->arena, json_object_get(comparison->before, list),
                      json_object_get(comparison->after, list), fields);
}

static json_t *copy_field(const json_t *item, const char *key) {
    return json_incref(json_object_get(item, key));
}

static json_t *describe_figure(const json_t *row) {
    return row ? json_pack("{s:o, s:o, s:o, s:o*, s:o*}", "mutants", copy_field(row, "mutants"), "detected",
                           copy_field(row, "detected"), "ratio", copy_field(row, "ratio"), "rating",
                           copy_field(row, "rating"), "estimated", copy_field(row, "estimated"))
               : NULL;
}

// A test of two proportions, at a level that allows for the number of rows that are tested.
static bool beyond_noise(const Match *match, size_t rows) {
    const double n = field_number(match->before, "mutants"), m = field_number(match->after, "mutants");
    const double x = field_number(match->before, "detected"), y = field_number(match->after, "detected");
    const double pooled = (x + y) / (n + m);
    return fabs(x / n - y / m) >
           sqrt(2 * log(2 * (double)rows / FALSE_ALARMS) * pooled * (1 - pooled) * (1 / n + 1 / m));
}

// With several data sets the ratio is a mean, which may move against the counts. A fall in either is a fall.
static const char *direction(const Match *match) {
    const __uint128_t then =
        (__uint128_t)field_count(match->before, "detected") * field_count(match->after, "mutants");
    const __uint128_t now =
        (__uint128_t)field_count(match->after, "detected") * field_count(match->before, "mutants");
    const double gain = field_number(match->after, "ratio") - field_number(match->before, "ratio");
    return now < then || gain < -PRINTING ? "regressed" : now > then || gain > PRINTING ? "improved" : NULL;
}

// What a difference between two figures is worth.
typedef enum Footing {
    FOOTING_COUNTED, // any is a change
    FOOTING_SAMPLED, // one beyond noise is
    FOOTING_UNLIKE,  // none is known to be
} Footing;

// The same seed draws the same faults from the same data, so then noise plays no part.
static Footing exact_footing(const Comparison *comparison, const Match *match, Footing otherwise) {
    const json_t *then = json_object_get(match->before, "estimated"),
                 *now = json_object_get(match->after, "estimated");
    const bool same_sample =
        json_equal(then, now) && comparison->same_data &&
        field_count(comparison->before, "seed") == field_count(comparison->after, "seed") &&
        field_is(comparison->before, "version", field_text(comparison->after, "version"));
    return same_sample || (!then && !now) ? FOOTING_COUNTED : otherwise;
}

static void compare_row(const Comparison *comparison, const char *part, const Match *match, Footing footing,
                        size_t rows) {
    const char *change = !match->before ? "added" : !match->after ? "removed" : direction(match);
    if (change && match->before && match->after && footing != FOOTING_COUNTED &&
        (footing == FOOTING_UNLIKE || !beyond_noise(match, rows)))
        change = "uncertain";
    if (change)
        change_add(comparison, part, match->name, change, describe_figure(match->before),
                   describe_figure(match->after));
}

void compare_totals(const Comparison *comparison, const char *name, Total before, Total after) {
    const Total totals[] = {before, after};
    json_t *figures[2] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(totals); i++)
        if (totals[i].mutants)
            figures[i] =
                json_pack("{s:o, s:o, s:f, s:o*}", "mutants", json_count(totals[i].mutants), "detected",
                          json_count(totals[i].detected), "ratio", total_ratio(totals[i]), "estimated",
                          totals[i].drawn ? json_count(totals[i].mutants) : NULL);
    const Match match = {name, figures[0], figures[1]};
    if (match.before || match.after)
        compare_row(comparison, "total", &match, exact_footing(comparison, &match, FOOTING_UNLIKE), 1);
    json_object_set_new(comparison->document, "total",
                        json_pack("{s:o?, s:o?}", "before", figures[0], "after", figures[1]));
}

// Other mutators make other slips, so their figures differ by more than sampling explains.
static bool same_mutators(const Comparison *comparison) {
    static const char *const FIELDS[] = {"column", "kind", "program", NULL};
    const GArray *matches = matches_in(comparison, "mutators", FIELDS);
    MATCHES_EACH(match, matches) {
        if (!match->before || !match->after)
            return false;
    }
    return true;
}

void compare_figures(const Comparison *comparison) {
    static const char *const FIELDS[] = {"column", "kind", NULL};
    const GArray *exact = matches_in(comparison, "exact", FIELDS);
    const GArray *sampled = matches_in(comparison, "sampled", FIELDS);
    const size_t rows = (size_t)exact->len + sampled->len;
    compare_totals(comparison, "all single faults", total_of(json_object_get(comparison->before, "exact")),
                   total_of(json_object_get(comparison->after, "exact")));
    MATCHES_EACH(match, exact) {
        compare_row(comparison, "exact", match, exact_footing(comparison, match, FOOTING_SAMPLED), rows);
    }
    if (!field_size(comparison->before, "sampled") || !field_size(comparison->after, "sampled"))
        return;
    const Footing footing =
        comparison->same_data && same_mutators(comparison) ? FOOTING_SAMPLED : FOOTING_UNLIKE;
    MATCHES_EACH(match, sampled) {
        if (match->before && match->after)
            compare_row(comparison, "sampled", match, footing, rows);
    }
}

static int shortfall(const json_t *contract) {
    return field_is(contract, "verdict", "error") ? 2 : field_is(contract, "verdict", "warning");
}

// A promise that was changed is another contract, so lowering one never shows as an improvement.
void compare_contracts(const Comparison *comparison) {
    static const char *const FIELDS[] = {"rule", "column", "expected", NULL};
    const GArray *matches = matches_in(comparison, "contracts", FIELDS);
    MATCHES_EACH(match, matches) {
        const int worse = shortfall(match->after) - shortfall(match->before);
        const char *change = !match->after ? "removed"
                             : worse > 0   ? "regressed"
                             : worse < 0   ? "improved"
                                           : NULL;
        if (change)
            change_add(comparison, "contract", match->name, change, copy_field(match->before, "verdict"),
                       copy_field(match->after, "verdict"));
    }
}

static GHashTable *bindings_of(Arena *arena, const json_t *rule) {
    GHashTable *bindings = arena_name_table(arena);
    for (size_t i = 0; i < field_size(rule, "details"); i++) {
        const json_t *violation = field_item(rule, "details", i);
        const json_t *binding = json_object_get(violation, "binding");
        const char *name = field_text(violation, "dataset");
        for (void *each = json_object_iter((json_t *)binding); each;
             each = json_object_iter_next((json_t *)binding, each))
            name = arena_printf(arena, "%s\n%s", name, text_or_empty(json_object_iter_value(each)));
        g_hash_table_add(bindings, (void *)name);
    }
    return bindings;
}

// One violation mended must not hide another made. That shows only if the earlier run lists them all.
static bool has_new_violation(Arena *arena, const Match *match) {
    if (field_size(match->before, "details") < field_count(match->before, "violations"))
        return false;
    GHashTable *known = bindings_of(arena, match->before);
    GHashTableIter each;
    g_hash_table_iter_init(&each, bindings_of(arena, match->after));
    for (void *binding; g_hash_table_iter_next(&each, &binding, NULL);)
        if (!g_hash_table_contains(known, binding))
            return true;
    return false;
}

void compare_violations(const Comparison *comparison) {
    const GArray *matches = matches_in(comparison, "rules", (const char *[]){"name", NULL});
    MATCHES_EACH(match, matches) {
        const uint64_t then = field_count(match->before, "violations"),
                       now = field_count(match->after, "violations");
        const bool other = now <= then && has_new_violation(comparison->arena, match);
        const char *change = !match->after         ? "removed"
                             : now > then || other ? "regressed"
                             : !match->before      ? "added"
                             : now < then          ? "improved"
                                                   : NULL;
        if (change)
            change_add(comparison, other ? "new_violation" : "rule", match->name, change,
                       copy_field(match->before, "violations"), copy_field(match->after, "violations"));
    }
}

void compare_real_errors(const Comparison *comparison) {
    const GArray *matches = matches_in(comparison, "verdicts", (const char *[]){"id", NULL});
    MATCHES_EACH(match, matches) {
        const bool lost =
            field_is(match->before, "status", "detected") && field_is(match->after, "status", "open");
        const bool won =
            field_is(match->before, "status", "open") && field_is(match->after, "status", "detected");
        if (lost || won)
            change_add(comparison, "real_error", match->name, lost ? "regressed" : "improved",
                       copy_field(match->before, "status"), copy_field(match->after, "status"));
    }
}
