#include "engine/rating/contracts.h"

#include "engine/describe.h"
#include "engine/rating/rows.h"
#include "engine/rating/statistics.h"

// A contract on a kind without mutants promises what nothing can show, so it is not called met.
static json_t *judge_contract(const Rule *rule, guint index, const json_t *lists, const Project *project,
                              bool *any_error) {
    const Contract *contract = &g_array_index(rule->text->contracts, Contract, index);
    const char *column = rule->contracted[index]->name;
    double ratio = 0;
    const bool applies = rows_rule_ratio(lists, column, contract->damage, rule->text->name, &ratio);
    const Level actual = level_of(ratio, project->thresholds);
    const int shortfall = applies ? (int)contract->level - (int)actual : 1;
    *any_error |= shortfall > 1;
    return json_pack(
        "{s:s, s:s, s:s, s:s, s:s, s:s, s:o, s:o}", "rule", rule->text->name, "column", column, "kind",
        damage_name(contract->damage), "expected", damage_rating(contract->damage, contract->level), "actual",
        applies ? damage_rating(contract->damage, actual) : "n/a", "verdict",
        shortfall > 1   ? "error"
        : shortfall > 0 ? "warning"
                        : "met",
        "ratio", applies ? json_real(ratio) : json_null(), "place", describe_place(contract->place));
}

// A pack cannot know which kinds a project's columns have, so it promises only those that they do.
static bool is_in_force(const Rule *rule, guint index, const json_t *lists) {
    double ratio = 0;
    return !rule->text->of_pack ||
           (rule->contracted[index] &&
            rows_rule_ratio(lists, rule->contracted[index]->name,
                            g_array_index(rule->text->contracts, Contract, index).damage, rule->text->name,
                            &ratio));
}

json_t *contracts_judge(const Workspace *workspace, const json_t *lists, bool *any_error) {
    const GPtrArray *rules = ((const Station *)workspace->stations->pdata[0])->rules;
    json_t *contracts = json_array();
    for (guint r = 0; r < rules->len; r++) {
        const Rule *rule = rules->pdata[r];
        for (guint i = 0; i < rule->text->contracts->len; i++)
            if (is_in_force(rule, i, lists))
                json_array_append_new(contracts,
                                      judge_contract(rule, i, lists, workspace->project, any_error));
    }
    return contracts;
}
