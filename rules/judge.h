// The rules of one data set as a judge of mutants. A judge is built once and then only read. Each thread asks
// it through a checker of its own, which reruns just the instances that read something that the mutant
// changed.
#pragma once

#include "datasets/family.h"
#include "rules/reference/evaluate.h"
#include "rules/rule.h"
#include "rules/violations.h"

typedef struct Judge Judge;

// The violations of a rule on the unmutated data, by the reference evaluator. NULL after an error.
const Violations *rule_violations(Arena *arena, const Rule *rule, Diagnostics *diagnostics);
// Reports a fault that passed a limit. Returns false.
bool rule_limit_error(const Rule *rule, const Fault *fault, Diagnostics *diagnostics);

// The data set's arena owns it; NULL after an error.
const Judge *judge_new(const Dataset *dataset, const GPtrArray *rules, Diagnostics *diagnostics);
// Has the rules run as machine code from now on, which changes no verdict. No checker may be at work.
typedef enum Compiled { COMPILED_NOT, COMPILED_BEFORE, COMPILED_NOW } Compiled;
Compiled judge_compile(const Judge *judge, bool only_from_cache, char **reason); // for the caller to free
const Violations *judge_known(const Judge *judge, uint32_t rule);

typedef struct Checker Checker;

Checker *checker_new(const Judge *judge);
void checker_free(Checker *checker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Checker, checker_free)

// The mutant must be well-formed, and stay as it is until the next is loaded.
void checker_load(Checker *checker, const Mutant *mutant);
// Counts the rule's new violations, up to `enough`. It is 0 exactly when the rule misses the mutant; above 1
// it may count a binding more than once, and so serves only as a gradient.
uint32_t checker_count(Checker *checker, uint32_t rule, uint32_t enough);
// Writes the values of those members that the rule detects. No mutant is loaded afterwards.
void checker_sweep(Checker *checker, uint32_t rule, const Family *family, Word *detected);
// Reports the first limit that any count passed, after which none can be trusted. True if there was none.
// The diagnostics may be NULL.
bool checker_sound(const Checker *checker, Diagnostics *diagnostics);
