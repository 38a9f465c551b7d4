#include "engine/scoring/tally.h"

#include "engine/describe.h"
#include "engine/scoring/document.h"
#include "engine/workspace.h"
#include "reports/document.h"

#include <math.h>

// FATE_COUNT if it has none.
static Fate fate_of(const json_t *mutant) {
    Fate fate = 0;
    while (fate < FATE_COUNT && !field_is(mutant, "fate", fate_name(fate)))
        fate++;
    return fate;
}

typedef enum Grouping { BY_FILE = 1 << 0, BY_UNIT = 1 << 1, BY_OPERATOR = 1 << 2 } Grouping;

// In the order in which the groups first appear.
static json_t *describe_groups(const json_t *mutants, unsigned by) {
    g_autoptr(Arena) arena = arena_new();
    GHashTable *scores = arena_name_table(arena);
    GPtrArray *order = arena_list(arena);
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(mutants); i++) {
        const json_t *mutant = json_array_get(mutants, i);
        const char *path = field_text(json_object_get(mutant, "place"), "file");
        const char *file = by & BY_FILE ? path : "";
        const char *name = by == BY_FILE ? path : field_text(mutant, by & BY_UNIT ? "unit" : "operator");
        char *key = arena_printf(arena, "%s\n%s", file, name);
        if (field_true(mutant, "compound"))
            continue;
        Score *score = g_hash_table_lookup(scores, key);
        if (!score) {
            g_hash_table_insert(scores, key, score = ARENA_NEW(arena, Score));
            g_ptr_array_add(order, score);
            json_array_append_new(rows, json_pack("{s:o, s:o*}", "name", json_text(name), "file",
                                                  by & BY_UNIT ? json_text(file) : NULL));
        }
        score_add(score, fate_of(mutant));
    }
    for (guint i = 0; i < order->len; i++)
        json_object_update_new(json_array_get(rows, i), describe_score(order->pdata[i]));
    return rows;
}

// The deviation is that of a sample, in mutants.
static void tally_seeds(json_t *seeds) {
    const size_t count = field_size(seeds, "detected");
    const double counted = field_number(seeds, "counted");
    double sum = 0, squares = 0;
    if (!count)
        return;
    for (size_t i = 0; i < count; i++)
        sum += json_number_value(field_item(seeds, "detected", i));
    const double mean = sum / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += pow(json_number_value(field_item(seeds, "detected", i)) - mean, 2);
    json_object_update_new(seeds,
                           json_pack("{s:f, s:o, s:o}", "mean", mean, "deviation",
                                     count > 1 ? json_real(sqrt(squares / (double)(count - 1))) : json_null(),
                                     "score", counted > 0 ? json_real(mean / counted) : json_null()));
}

void document_tally(json_t *document) {
    const json_t *mutants = json_object_get(document, "mutants");
    tally_seeds(json_object_get(document, "seeds"));
    for (size_t r = 0; r < field_size(document, "rows"); r++)
        for (size_t i = 0; i < field_size(field_item(document, "rows", r), "scores"); i++)
            tally_seeds((json_t *)field_item(field_item(document, "rows", r), "scores", i));
    if (!mutants)
        return;
    Score scores[2] = {0};
    for (size_t i = 0; i < json_array_size(mutants); i++)
        score_add(&scores[field_true(json_array_get(mutants, i), "compound")],
                  fate_of(json_array_get(mutants, i)));
    json_object_update_new(json_object_get(document, "total"), describe_score(&scores[0]));
    json_object_update_new(json_object_get(document, "compound"), describe_score(&scores[1]));
    json_object_set_new(document, "by_file", describe_groups(mutants, BY_FILE));
    json_object_set_new(document, "by_unit", describe_groups(mutants, BY_FILE | BY_UNIT));
    json_object_set_new(document, "by_operator", describe_groups(mutants, BY_OPERATOR));
}

json_t *tally_shard(json_t *part, const Request *request) {
    g_autofree char *number = g_strdup_printf("%" G_GUINT64_FORMAT, request->shard_number);
    json_t *shard =
        json_pack("{s:s, s:s, s:O, s:O, s:{s:o}, s:O}", "command", "shard", "of", "score", "version",
                  json_object_get(part, "version"), "inputs", json_object_get(part, "inputs"), "results",
                  number, part, "environment", document_environment(part));
    json_object_del(part, "environment");
    return shard;
}

// Adds the counts of one part to those of another, and returns whether the two are alike in all else.
static bool add_counts(json_t *sum, const json_t *part, bool counting) {
    static const char *const COUNTS[] = {"verified", "counted",   "detected", "equivalent",
                                         "unbuilt",  "undecided", NULL};
    static const char *const OWN[] = {"mutants",     "total", "compound",  "by_file", "by_unit",
                                      "by_operator", "mean",  "deviation", "score",   NULL};
    json_int_t total = 0;
    if (counting && json_is_integer(sum) && json_is_integer(part))
        return !__builtin_add_overflow(json_integer_value(sum), json_integer_value(part), &total) &&
               !json_integer_set(sum, total);
    bool alike = sum && part && json_typeof(sum) == json_typeof(part) &&
                 json_array_size(sum) == json_array_size(part) &&
                 json_object_size(sum) == json_object_size(part);
    for (size_t i = 0; alike && i < json_array_size(sum); i++)
        alike = add_counts(json_array_get(sum, i), json_array_get(part, i), counting);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(sum, key, value)
        alike = alike && (g_strv_contains(OWN, key) ||
                          add_counts(value, json_object_get(part, key), g_strv_contains(COUNTS, key)));
    return alike && (json_is_array(sum) || json_is_object(sum) || json_equal(sum, part));
}

// Each mutant goes where its rank says. False unless every place is filled once.
static bool gather_mutants(json_t *document, const json_t *parts) {
    const uint64_t count = field_count(document, "ranks");
    uint64_t found = 0;
    for (size_t p = 0; p < json_array_size(parts); p++)
        found += field_size(json_array_get(parts, p), "mutants");
    if (found != count)
        return false;
    g_autofree json_t **ranked = g_new0(json_t *, count + 1);
    for (size_t p = 0; p < json_array_size(parts); p++) {
        for (size_t i = 0; i < field_size(json_array_get(parts, p), "mutants"); i++) {
            const json_t *mutant = field_item(json_array_get(parts, p), "mutants", i);
            const uint64_t rank = field_count(mutant, "rank");
            if (rank >= count || ranked[rank] || fate_of(mutant) == FATE_COUNT)
                return false;
            ranked[rank] = (json_t *)mutant;
        }
    }
    json_t *mutants = json_array();
    for (uint64_t i = 0; i < count; i++) {
        json_object_del(ranked[i], "rank");
        json_array_append(mutants, ranked[i]);
    }
    json_object_del(document, "ranks");
    return !json_object_set_new(document, "mutants", mutants);
}

json_t *tally_merge(const Request *request, Diagnostics *diagnostics) {
    g_autoptr(json_t) parts = json_values(request->merged);
    json_t *document = json_array_get(parts, 0);
    bool sound = field_is(document, "command", request->study ? "study" : "score");
    for (size_t i = 1; sound && i < json_array_size(parts); i++)
        sound = add_counts(document, json_array_get(parts, i), false);
    if (!sound ||
        (request->study ? json_object_get(document, "mutants") != NULL : !gather_mutants(document, parts))) {
        diagnose_error(
            diagnostics, NOWHERE,
            "these shards do not make one run, as when one was made with other flags or another format");
        return NULL;
    }
    document_tally(document);
    return json_incref(document);
}
