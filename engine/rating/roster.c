#include "engine/rating/roster.h"

#include "engine/advice/diagnosis.h"
#include "engine/advice/effort.h"
#include "engine/describe.h"
#include "engine/rating/contracts.h"
#include "engine/rating/rows.h"

#include <math.h>
#include <string.h>

static bool reads_subject(const Station *station, const Rule *rule) {
    for (guint i = 0; i < station->dataset->columns->len; i++)
        if (dataset_column(station->dataset, i)->subject &&
            rule_reads(rule, dataset_column(station->dataset, i)))
            return true;
    return false;
}

// Its later lines lose the indentation that they share with the line on which it starts.
static void append_written(GString *out, Place place) {
    const char *start = place.source->text + place.offset;
    const char *line = start;
    while (line > place.source->text && line[-1] != '\n')
        line--;
    const size_t indent = strspn(line, " \t");
    for (const char *at = start; at < start + place.length; at++) {
        if (*at != '\r')
            g_string_append_c(out, *at);
        if (*at == '\n')
            at += MIN(strspn(at + 1, " \t"), indent);
    }
}

static json_t *describe_formula(const RuleText *text) {
    g_autoptr(GString) written = g_string_new(NULL);
    append_written(written, text->formula->place);
    return json_text(written->str);
}

static json_t *describe_report(const RuleText *text) {
    g_autoptr(GString) written = g_string_new(NULL);
    for (guint i = 0; i < text->report->len; i++) {
        const Phrase *phrase = &g_array_index(text->report, Phrase, i);
        for (const char *at = phrase->text; *at; at++) {
            g_string_append_c(written, *at);
            if (*at == '{' || *at == '}')
                g_string_append_c(written, *at);
        }
        if (phrase->formula) {
            g_string_append_c(written, '{');
            append_written(written, phrase->formula->place);
            g_string_append_c(written, '}');
        }
    }
    return written->len ? json_text(written->str) : json_null();
}

// The rule's ratio and rating for each exact row of a column that it reads.
static json_t *describe_ratings(const json_t *lists, const json_t *rows, const char *rule,
                                const Project *project) {
    json_t *ratings = json_array();
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        if (json_object_get(json_object_get(row, "by_rule"), rule))
            json_array_append_new(ratings, rows_rate_rule(lists, row, rule, project));
    }
    return ratings;
}

static json_t *describe_rules(const Workspace *workspace, const json_t *lists, const json_t *rows) {
    g_autoptr(json_t) rules = json_object();
    for (guint s = 0; s < workspace->stations->len; s++) {
        const Station *station = workspace->stations->pdata[s];
        for (guint i = 0; i < station->rules->len; i++) {
            const Rule *rule = station->rules->pdata[i];
            const RuleText *text = rule->text;
            if (!json_object_get(rules, text->name))
                json_object_set_new(
                    rules, text->name,
                    json_pack("{s:s, s:i, s:b, s:s?, s:s?, s:o, s:o, s:o, s:o}", "name", text->name,
                              "violations", 0, "reads_subject", reads_subject(station, rule), "for",
                              text->scope, "holds", text->claim, "formula", describe_formula(text), "report",
                              describe_report(text), "place", describe_place(text->place), "ratings",
                              describe_ratings(lists, rows, text->name, workspace->project)));
            json_t *violations = json_object_get(json_object_get(rules, text->name), "violations");
            json_integer_set(violations,
                             json_integer_value(violations) + judge_known(station->judge, i)->bindings->len);
        }
    }
    return json_values(rules);
}

bool roster_describe(json_t *document, const Workspace *workspace, const json_t *lists) {
    const double *thresholds = workspace->project->thresholds;
    bool failed_contract = false;
    json_object_update_new(document,
                           json_pack("{s:[f, f, f, f], s:o, s:o}", "thresholds", thresholds[0], thresholds[1],
                                     thresholds[2], thresholds[3], "contracts",
                                     contracts_judge(workspace, lists, &failed_contract), "rules",
                                     describe_rules(workspace, lists, json_object_get(document, "exact"))));
    return failed_contract;
}

void roster_advise(json_t *document, const Workspace *workspace, const Kills *kills, uint64_t seed) {
    const Percent target = {(uint64_t)llround(workspace->project->thresholds[3] * (double)PERCENT_WHOLE)};
    json_t *effort = effort_describe(kills, target, seed);
    json_object_del(effort, "columns"); // most of its size; `plan` has them
    json_object_set_new(document, "diagnosis", diagnosis_describe(kills, workspace));
    json_object_set_new(document, "effort", effort);
}
