#include "rules/reference/search.h"

typedef struct Search {
    Evaluation *evaluation;
    const Binder *outermost;
    const Plan *plan;
    Value *binding;
    ViolationVisit *visit;
    void *data;
} Search;

// Reports the binding as it stands before the step.
static bool report(const Search *search, uint32_t step) {
    Evaluation *evaluation = search->evaluation;
    if (evaluation->fault.trouble == TROUBLE_LIMIT)
        return false;
    for (uint32_t i = 0; i < search->outermost->count; i++) {
        const Variable *variable = search->outermost->variables[i];
        const uint32_t slot = variable->slot;
        search->binding[i] = ANY_VALUE;
        for (uint32_t earlier = 0; earlier < step; earlier++)
            if (search->plan->steps[earlier].variable == variable)
                search->binding[i] = evaluation->variables[slot];
    }
    const bool going = violations_complete(search->outermost, search->binding, search->visit, search->data);
    evaluation->fault = (Fault){0};
    return going;
}

static bool search_from(const Search *search, uint32_t index) {
    Evaluation *evaluation = search->evaluation;
    if (index == search->plan->count)
        return evaluate_truth(evaluation, search->plan->claim) || report(search, index);
    const Step *step = &search->plan->steps[index];
    if (!step->variable)
        return evaluate_truth(evaluation, step->node) ? search_from(search, index + 1)
                                                      : !failed(evaluation) || report(search, index);
    const ArenaMark mark = arena_mark(evaluation->arena);
    const Value set = evaluate(evaluation, step->node);
    if (failed(evaluation))
        return report(search, index);
    bool going = true;
    for (uint32_t i = 0; going && i < set.count; i++) {
        evaluation->variables[step->variable->slot] = set.items[i];
        going = search_from(search, index + 1);
    }
    arena_release(evaluation->arena, mark);
    return going;
}

void search_violations(Evaluation *evaluation, const Formula *rule, ViolationVisit *visit, void *data) {
    const Binder *outermost = formula_outermost(rule);
    const Plan whole = {.claim = rule->root};
    search_from(&(Search){evaluation, outermost, outermost->count ? outermost->plan : &whole,
                          value_array(evaluation->arena, outermost->count), visit, data},
                0);
}

typedef struct Comparison {
    const Violations *known;
    bool detected;
} Comparison;

static bool compare(const Value *binding, void *data) {
    Comparison *comparison = data;
    comparison->detected = !violations_cover(comparison->known, binding);
    return !comparison->detected;
}

bool search_detects(const Formula *rule, const Violations *known, const Mutant *mutant, Fault *fault) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Arena) memo_arena = arena_new();
    Evaluation evaluation = evaluation_new(arena, memo_arena, rule, mutant);
    Comparison comparison = {known, false};
    search_violations(&evaluation, rule, compare, &comparison);
    if (failed(&evaluation))
        *fault = evaluation.fault;
    return comparison.detected;
}
