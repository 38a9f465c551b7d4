#include "engine/describe.h"
#include "gp/families.h"
#include "gp/interpreter.h"
#include "gp/prototype.h"
#include "rules/reference/search.h"
#include "tests/support/random_station.h"

SUITE(agreement);

enum { RULES = 30, MUTANTS = 120 };

// More of them can be asked for, to search for longer.
static unsigned stations(unsigned usual) {
    const char *asked = g_getenv("WHEELTAP_TEST_STATIONS");
    return asked ? (unsigned)g_ascii_strtoull(asked, NULL, 10) : usual;
}

// Each rule is followed by its naive twin if `twins` is set.
static Station *random_rules(Random *random, bool twins, GPtrArray *texts) {
    g_autoptr(GString) file = g_string_new(NULL);
    random_station(random);
    for (unsigned i = 0; i < RULES; i++) {
        const unsigned depth = 1 + random_below(random, 3);
        Random again = *random;
        g_ptr_array_add(texts, (void *)random_predicate(random, depth, false));
        if (twins)
            g_ptr_array_add(texts, (void *)random_predicate(&again, depth, true));
    }
    for (guint i = 0; i < texts->len; i++)
        g_string_append_printf(file, "rule rule%u\n[formal] %s\n", i, (const char *)texts->pdata[i]);
    put("random.rules", file->str);
    const Workspace *workspace = open_workspace("", NEED_RULES);
    Station *station = workspace->stations->pdata[0];
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    station->ground = ground_new(station->dataset, workspace->project, diagnostics);
    return station;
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

// Compiling takes far longer than judging does here.
static void compile_some(const Judge *judge, unsigned seed) {
    char *reason = NULL;
    if (seed % 15 == 1)
        cr_assert_neq(judge_compile(judge, false, &reason), COMPILED_NOT, "%s", reason);
}

Test(agreement, the_fast_evaluator_gives_the_verdicts_of_the_reference) {
    unsigned verdicts[2] = {0};
    unsigned compound = 0;
    for (unsigned seed = 0; seed < stations(60); seed++) {
        Random random = random_stream(seed, 1);
        g_autoptr(GPtrArray) texts = g_ptr_array_new();
        g_autoptr(Diagnostics) diagnostics = diagnostics_new();
        const Station *station = random_rules(&random, false, texts);
        const Judge *judge = judge_new(station->dataset, station->rules, diagnostics);
        cr_assert(judge, "seed %u: %s", seed, diagnostics_text(diagnostics));
        compile_some(judge, seed);
        g_autoptr(Checker) checker = checker_new(judge);
        g_autoptr(Arena) arena = arena_new();
        Mutation *mutation = mutation_new(arena, station->ground);
        Prototype *prototype = prototype_new(arena, true);
        Mutant mutant;
        for (unsigned m = 0;
             m < MUTANTS && random_mutant(station->ground, mutation, prototype, &random, &mutant); m++) {
            checker_load(checker, &mutant);
            compound += mutant.count > 1;
            for (guint r = 0; r < RULES; r++) {
                Fault fault = {0};
                const bool reference = search_detects(((const Rule *)station->rules->pdata[r])->formula,
                                                      judge_known(judge, r), &mutant, &fault);
                if (fault.trouble || reference != (checker_count(checker, r, 1) > 0))
                    cr_assert_fail("seed %u: the reference says %d of %s\nunder %s", seed, reference,
                                   (const char *)texts->pdata[r], mutant_text(arena, &mutant));
                verdicts[reference]++;
            }
        }
        cr_assert(checker_sound(checker, diagnostics), "%s", diagnostics_text(diagnostics));
    }
    cr_assert(verdicts[true] > 2000 && verdicts[false] > 2000 && compound > 200, "%u, %u, %u", verdicts[true],
              verdicts[false], compound);
}

static void sweep_family(Checker *sweeper, Checker *checker, const Family *family, const GPtrArray *texts,
                         unsigned *verdicts) {
    Word detected[2];
    uint32_t room[80];
    for (guint r = 0; r < RULES; r++) {
        checker_sweep(sweeper, r, family, detected);
        BITS_EACH(value, family->values, bits_words(family->column->values.count)) {
            const Edit edit = family_member(family, value, room);
            const Mutant mutant = {&edit, 1};
            checker_load(checker, &mutant);
            if (bits_has(detected, value) != (checker_count(checker, r, 1) > 0))
                cr_assert_fail("the sweep says %d of %s\nunder %s", bits_has(detected, value),
                               (const char *)texts->pdata[r], mutant_text(scratch_arena(), &mutant));
            verdicts[bits_has(detected, value)]++;
        }
    }
}

Test(agreement, a_sweep_gives_the_verdicts_of_judging_each_member) {
    unsigned verdicts[2] = {0};
    for (unsigned seed = 0; seed < stations(40); seed++) {
        Random random = random_stream(seed, 3);
        g_autoptr(GPtrArray) texts = g_ptr_array_new();
        g_autoptr(Diagnostics) diagnostics = diagnostics_new();
        g_autoptr(Arena) arena = arena_new();
        const Station *station = random_rules(&random, false, texts);
        const Judge *judge = judge_new(station->dataset, station->rules, diagnostics);
        compile_some(judge, seed);
        g_autoptr(Checker) sweeper = checker_new(judge);
        g_autoptr(Checker) checker = checker_new(judge_new(station->dataset, station->rules, diagnostics));
        for (guint c = 0; c < station->dataset->columns->len; c++) {
            const Column *column = dataset_column(station->dataset, c);
            for (uint32_t key = 0; column->subject && key < column->keys.count; key++)
                for (Damage damage = 0; damage < DAMAGE_MIXED; damage++)
                    for (uint32_t i = 0;
                         damage_has_families(damage) && i < families_count(column, key, damage); i++) {
                        const Family family = family_of(arena, (Pick){column, key, damage, i});
                        sweep_family(sweeper, checker, &family, texts, verdicts);
                    }
        }
    }
    cr_assert(verdicts[true] > 10000 && verdicts[false] > 10000, "%u, %u", verdicts[true], verdicts[false]);
}

static bool covers_all(const Violations *wide, const Violations *narrow) {
    for (guint i = 0; i < narrow->bindings->len; i++)
        if (!violations_cover(wide, narrow->bindings->pdata[i]))
            return false;
    return true;
}

Test(agreement, a_plan_finds_the_violations_that_trying_every_binding_finds) {
    unsigned found = 0;
    for (unsigned seed = 0; seed < stations(60); seed++) {
        Random random = random_stream(seed, 2);
        g_autoptr(GPtrArray) texts = g_ptr_array_new();
        g_autoptr(Diagnostics) diagnostics = diagnostics_new();
        g_autoptr(Arena) arena = arena_new();
        const Station *station = random_rules(&random, true, texts);
        for (guint r = 0; r < 2 * RULES; r += 2) {
            const Violations *planned = rule_violations(arena, station->rules->pdata[r], diagnostics);
            const Violations *naive = rule_violations(arena, station->rules->pdata[r + 1], diagnostics);
            cr_assert(planned && naive, "%s", diagnostics_text(diagnostics));
            cr_assert(covers_all(planned, naive) && covers_all(naive, planned),
                      "seed %u: %u and %u violations of %s", seed, planned->bindings->len,
                      naive->bindings->len, (const char *)texts->pdata[r]);
            found += planned->bindings->len;
        }
    }
    cr_assert_gt(found, 1000);
}

Test(agreement, joins_over_large_types_find_what_trying_every_pair_finds) {
    static const char *const GUARDS[] = {"path[{a}] /\\ clear[{b}] /= {}",
                                         "a /= b & overlap[{b}] /\\ path[{a}] /= {}", "b |-> a : conflicts",
                                         "b : conflicts[conflicts[{a}]]"};
    cr_assert_eq(wheeltap("station --routes 260 --tables 1 --output s").status, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(GUARDS); i++) {
        const char *rule =
            "rule %s [formal] !(a, b).(a : Route & b : Route & %s(%s) => entry(a) = entry(b))\n";
        put("j.rules", TEXT("%s%s", TEXT(rule, "planned", "", GUARDS[i]),
                            TEXT(rule, "naive", "1 = 1 & not(1 = 2 or not", TEXT("%s)", GUARDS[i]))));
        const json_t *rules = json_object_get(wheeltap_json("check s --rules j.rules --limit 1", 1), "rules");
        cr_assert_gt(field_count(json_array_get(rules, 0), "violations"), 100);
        cr_assert_eq(field_count(json_array_get(rules, 0), "violations"),
                     field_count(json_array_get(rules, 1), "violations"));
    }
}
