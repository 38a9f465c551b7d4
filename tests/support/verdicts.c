#include "tests/support/verdicts.h"

#include "engine/describe.h"
#include "gp/families.h"
#include "gp/interpreter.h"
#include "gp/prototype.h"
#include "rules/reference/search.h"

Station *station_with(const GPtrArray *predicates) {
    g_autoptr(GString) file = g_string_new(NULL);
    for (guint i = 0; i < predicates->len; i++)
        g_string_append_printf(file, "rule rule%u\n[formal] %s\n", i, (const char *)predicates->pdata[i]);
    put("random.rules", file->str);
    const Workspace *workspace = open_workspace("", NEED_RULES);
    Station *station = workspace->stations->pdata[0];
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    station->ground = ground_new(station->dataset, workspace->project, diagnostics);
    station->judge = judge_new(station->dataset, station->rules, diagnostics);
    cr_assert(station->judge, "%s\nin %s", diagnostics_text(diagnostics), file->str);
    return station;
}

void compile_judge(const Station *station) {
    char *reason = NULL;
    cr_assert_neq(judge_compile(station->judge, false, &reason), COMPILED_NOT, "%s", reason);
}

static const Formula *formula_at(const Station *station, guint rule) {
    return ((const Rule *)station->rules->pdata[rule])->formula;
}

static void disagree(const Station *station, guint rule, const Mutant *mutant, const char *who,
                     bool verdict) {
    cr_assert_fail("%s says %d of %s\nunder %s\nin %s%s%s", who, verdict,
                   node_text(scratch_arena(), formula_at(station, rule)->root),
                   mutant_text(scratch_arena(), mutant), contents("layout.mch"), contents("tables.mch"),
                   contents("lists.csv"));
}

static bool random_mutant(const Ground *ground, Mutation *mutation, Prototype *prototype, Random *random,
                          Mutant *mutant) {
    for (int tries = 0; tries < 100; tries++) {
        const Program program = prototype_draw(prototype, random);
        const Site *site = ground->sites->pdata[random_below(random, ground->sites->len)];
        if (program_run(&program, NULL, mutation, site, random, mutant) == YIELD_MUTANT)
            return true;
    }
    return false;
}

void compare_mutants(const Station *station, Random *random, unsigned count, Compared *verdicts) {
    g_autoptr(Checker) checker = checker_new(station->judge);
    g_autoptr(Arena) arena = arena_new();
    Mutation *mutation = mutation_new(arena, station->ground);
    Prototype *prototype = prototype_new(arena, true);
    Mutant mutant;
    for (unsigned m = 0; m < count && random_mutant(station->ground, mutation, prototype, random, &mutant);
         m++) {
        checker_load(checker, &mutant);
        verdicts->compound += mutant.count > 1;
        for (guint r = 0; r < station->rules->len; r++) {
            Fault fault = {0};
            const bool reference =
                rule_reads_any(station->rules->pdata[r], &mutant) &&
                search_detects(formula_at(station, r), judge_known(station->judge, r), &mutant, &fault);
            if (fault.trouble || reference != (checker_count(checker, r, 1) > 0))
                disagree(station, r, &mutant, "the reference", reference);
            verdicts->of[reference]++;
        }
    }
    cr_assert(checker_sound(checker, NULL));
}

static void sweep_family(const Station *station, Checker *sweeper, Checker *checker, const Family *family,
                         Compared *verdicts) {
    const uint32_t words = bits_words(family->column->values.count);
    g_autofree Word *detected = g_new(Word, words);
    g_autofree uint32_t *room = g_new(uint32_t, family->rest.count + 1);
    for (guint r = 0; r < station->rules->len; r++) {
        if (!rule_reads(station->rules->pdata[r], family->column))
            continue;
        checker_sweep(sweeper, r, family, detected);
        BITS_EACH(value, family->values, words) {
            const Edit edit = family_member(family, value, room);
            const Mutant mutant = {&edit, 1};
            checker_load(checker, &mutant);
            if (bits_has(detected, value) != (checker_count(checker, r, 1) > 0))
                disagree(station, r, &mutant, "the sweep", bits_has(detected, value));
            verdicts->of[bits_has(detected, value)]++;
            bits_drop(detected, value);
        }
        if (bits_any(detected, words))
            cr_assert_fail("a sweep detects what is not in the family");
    }
}

void compare_sweeps(const Station *station, Random *random, unsigned count, Compared *verdicts) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Checker) sweeper = checker_new(station->judge);
    g_autoptr(Checker) checker = checker_new(station->judge);
    const GPtrArray *columns = station->dataset->columns;
    while (count) {
        const Column *column = columns->pdata[random_below(random, columns->len)];
        const uint32_t key = random_below(random, column->keys.count);
        const Damage damage = (Damage)random_below(random, DAMAGE_MIXED);
        const uint32_t families =
            column->subject && damage_has_families(damage) ? families_count(column, key, damage) : 0;
        if (!families)
            continue;
        const Family family = family_of(arena, (Pick){column, key, damage, random_below(random, families)});
        sweep_family(station, sweeper, checker, &family, verdicts);
        count--;
    }
    cr_assert(checker_sound(sweeper, NULL));
}
