#include "engine/rating/rows.h"

#include "engine/describe.h"
#include "engine/rating/statistics.h"
#include "reports/document.h"

#include <string.h>

static const char *const STOPS[] = {
    [STOP_EXHAUSTED] = "exhausted", [STOP_CONVERGED] = "converged", [STOP_LIMIT] = "limit"};

static const char *text_of(const json_t *row, const char *key) {
    return json_string_value(json_object_get(row, key));
}

static double number_of(const json_t *row, const char *key) {
    return json_number_value(json_object_get(row, key));
}

static int compare_with(const json_t *row, const char *column, const char *kind) {
    const int order = strcmp(text_of(row, "column"), column);
    return order ? order : strcmp(text_of(row, "kind"), kind);
}

static int compare_rows(const void *a, const void *b) {
    const json_t *other = *(const json_t *const *)b;
    return compare_with(*(const json_t *const *)a, text_of(other, "column"), text_of(other, "kind"));
}

static void set_ratio(json_t *row, double ratio, const Project *project) {
    const Damage damage = damage_named(text_of(row, "kind"));
    json_object_set_new(row, "ratio", json_real(ratio));
    json_object_set_new(row, "rating",
                        json_string(damage_rating(damage, level_of(ratio, project->thresholds))));
}

static json_t *describe_row(const Station *station, const Column *column, Damage damage, const Figure *row,
                            const Project *project, bool sampled) {
    const Tally *tally = row->tally;
    json_t *described =
        json_pack("{s:s, s:s, s:o, s:o}", "column", column->name, "kind", damage_name(damage), "mutants",
                  json_count(tally->mutants), "detected", json_count(tally->detected));
    set_ratio(described, (double)tally->detected / (double)tally->mutants, project);
    if (row->harmless)
        json_object_set_new(described, "harmless", json_count(row->harmless));
    if (sampled || row->drawn) {
        const Interval interval = wilson_interval(tally->detected, tally->mutants);
        json_object_set_new(described, "interval", json_pack("[f, f]", interval.low, interval.high));
        json_object_set_new(described, sampled ? "stopped" : "estimated",
                            sampled ? json_string(STOPS[row->stop]) : json_count(row->population));
    }
    json_t *by_rule = json_object();
    for (guint i = 0; i < station->rules->len; i++) {
        const Rule *rule = station->rules->pdata[i];
        if (rule_reads(rule, column) || tally->by_check[i])
            json_object_set_new(by_rule, rule->text->name, json_count(tally->by_check[i]));
    }
    json_object_set_new(described, "by_rule", by_rule);
    return described;
}

json_t *rows_describe(const Station *station, const Figures *figures, const Project *project, bool sampled) {
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    for (guint i = 0; i < station->dataset->columns->len; i++)
        for (Damage damage = 0; damage < DAMAGE_COUNT; damage++)
            if (figures[i][damage].tally && figures[i][damage].tally->mutants)
                g_ptr_array_add(rows, describe_row(station, dataset_column(station->dataset, i), damage,
                                                   &figures[i][damage], project, sampled));
    g_ptr_array_sort(rows, compare_rows);
    json_t *list = json_array();
    for (guint i = 0; i < rows->len; i++)
        json_array_append_new(list, rows->pdata[i]);
    return list;
}

static void add_counts(json_t *sum, json_t *part) {
    const char *key = NULL;
    json_t *count = NULL;
    json_object_foreach(part, key, count) {
        if (json_is_integer(count))
            json_object_set_new(
                sum, key,
                json_integer(json_integer_value(json_object_get(sum, key)) + json_integer_value(count)));
    }
}

// The mean over the data sets in which some mutant is not harmless.
static json_t *rate_without_harmless(json_t *const *rows, guint count, const Project *project) {
    double sum = 0;
    unsigned rated = 0;
    for (guint i = 0; i < count; i++) {
        const double harmful = number_of(rows[i], "mutants") - number_of(rows[i], "harmless");
        sum += harmful > 0 ? number_of(rows[i], "detected") / harmful : 0;
        rated += harmful > 0;
    }
    json_t *figure =
        json_pack("{s:O, s:n, s:s}", "kind", json_object_get(rows[0], "kind"), "ratio", "rating", "n/a");
    if (rated)
        set_ratio(figure, sum / rated, project);
    json_object_del(figure, "kind");
    return figure;
}

// The interval of a mean is given as the mean of the intervals, which is at least as wide.
static json_t *merge_row(json_t *const *rows, guint count, const Project *project) {
    json_t *merged = json_deep_copy(rows[0]);
    double ratio = 0;
    double bounds[2] = {0};
    uint64_t population = 0;
    bool estimated = false;
    for (guint i = 0; i < count; i++) {
        ratio += number_of(rows[i], "ratio");
        for (size_t end = 0; end < 2; end++)
            bounds[end] += json_object_get(rows[i], "interval")
                               ? json_number_value(json_array_get(json_object_get(rows[i], "interval"), end))
                               : number_of(rows[i], "ratio");
        population += row_faults(rows[i]);
        estimated |= json_object_get(rows[i], "estimated") != NULL;
        if (i) {
            add_counts(merged, rows[i]);
            add_counts(json_object_get(merged, "by_rule"), json_object_get(rows[i], "by_rule"));
        }
        if (g_strcmp0(text_of(merged, "stopped"), text_of(rows[i], "stopped")) != 0)
            json_object_set_new(merged, "stopped", json_string("various"));
    }
    set_ratio(merged, ratio / count, project);
    if (json_object_get(merged, "harmless"))
        json_object_set_new(merged, "without_harmless", rate_without_harmless(rows, count, project));
    if (estimated)
        json_object_set_new(merged, "estimated", json_count(population));
    if (estimated || json_object_get(merged, "interval"))
        json_object_set_new(merged, "interval", json_pack("[f, f]", bounds[0] / count, bounds[1] / count));
    return merged;
}

json_t *rows_merge(const json_t *lists, const Project *project) {
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    for (size_t l = 0; l < json_array_size(lists); l++)
        for (size_t i = 0; i < json_array_size(json_array_get(lists, l)); i++)
            g_ptr_array_add(rows, json_array_get(json_array_get(lists, l), i));
    g_ptr_array_sort(rows, compare_rows);
    json_t *merged = json_array();
    for (guint first = 0, end = 0; first < rows->len; first = end) {
        while (end < rows->len && !compare_rows(&rows->pdata[first], &rows->pdata[end]))
            end++;
        json_array_append_new(merged, merge_row((json_t *const *)&rows->pdata[first], end - first, project));
    }
    return merged;
}

static const json_t *find_row(const json_t *list, const char *column, const char *kind) {
    for (size_t low = 0, high = json_array_size(list); low < high;) {
        const size_t middle = (low + high) / 2;
        const json_t *row = json_array_get(list, middle);
        const int order = compare_with(row, column, kind);
        if (!order)
            return row;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

bool rows_rule_ratio(const json_t *lists, const char *column, Damage damage, const char *rule,
                     double *ratio) {
    double sum = 0;
    unsigned count = 0;
    for (size_t i = 0; i < json_array_size(lists); i++) {
        const json_t *row = find_row(json_array_get(lists, i), column, damage_name(damage));
        sum += row ? number_of(json_object_get(row, "by_rule"), rule) / number_of(row, "mutants") : 0;
        count += row != NULL;
    }
    *ratio = count ? sum / count : 0;
    return count > 0;
}

json_t *rows_rate_rule(const json_t *lists, const json_t *row, const char *rule, const Project *project) {
    json_t *rated = json_pack("{s:O, s:O}", "column", json_object_get(row, "column"), "kind",
                              json_object_get(row, "kind"));
    double ratio = 0;
    rows_rule_ratio(lists, text_of(row, "column"), damage_named(text_of(row, "kind")), rule, &ratio);
    set_ratio(rated, ratio, project);
    return rated;
}
