#include "rules/judge.h"

#include "rules/fast/prepared.h"
#include "rules/reference/search.h"

enum { MOST_VIOLATIONS = 5000000 };

bool rule_limit_error(const Rule *rule, const Fault *fault, Diagnostics *diagnostics) {
    return diagnose_error(diagnostics, fault->node->place, "the rule '%s' cannot be evaluated: '%s' %s",
                          rule->text->name, node_text(rule->formula->arena, fault->node), fault->reason);
}

static bool collect(const Value *binding, void *data) {
    Violations *violations = data;
    violations_add(violations, binding);
    return violations->bindings->len <= MOST_VIOLATIONS;
}

const Violations *rule_violations(Arena *arena, const Rule *rule, Diagnostics *diagnostics) {
    g_autoptr(Arena) values = arena_new();
    g_autoptr(Arena) memos = arena_new();
    const Mutant unchanged = {0};
    Evaluation evaluation = evaluation_new(values, memos, rule->formula, &unchanged);
    Violations *violations = violations_new(arena, formula_outermost(rule->formula));
    search_violations(&evaluation, rule->formula, collect, violations);
    if (failed(&evaluation))
        rule_limit_error(rule, &evaluation.fault, diagnostics);
    else if (violations->bindings->len > MOST_VIOLATIONS)
        diagnose_error(diagnostics, rule->text->place,
                       "the rule '%s' has more than five million violations; is a guard missing?",
                       rule->text->name);
    else
        return violations;
    return NULL;
}

const Judge *judge_new(const Dataset *dataset, const GPtrArray *rules, Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    Judge *judge = ARENA_NEW(arena, Judge);
    judge->rules = ARENA_ARRAY(arena, Prepared, rules->len);
    Lowering *lowering = &judge->lowering;
    *lowering = (Lowering){.arena = arena,
                           .dataset = dataset,
                           .parts = arena_list(arena),
                           .matrices = ARENA_ARRAY(arena, const Matrix *, 2 * (size_t)dataset->columns->len)};
    for (guint i = 0; i < dataset->domains->len; i++)
        lowering->widest =
            MAX(lowering->widest, bits_words(((const Domain *)dataset->domains->pdata[i])->elements->len));
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = rules->pdata[i];
        const Violations *known = rule_violations(arena, rule, diagnostics);
        if (!known)
            return NULL;
        lowering->formula = rule->formula;
        judge->rules[i] = (Prepared){rule, known, instances_of(lowering, known), NULL};
        judge->slots = MAX(judge->slots, rule->formula->slots);
    }
    g_autoptr(Checker) checker = checker_new(judge);
    for (guint i = 0; i < rules->len; i++)
        if (!checker_record(checker, &judge->rules[i], diagnostics))
            return NULL;
    return judge;
}

const Violations *judge_known(const Judge *judge, uint32_t rule) {
    return judge->rules[rule].known;
}
