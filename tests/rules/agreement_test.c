#include "tests/support/verdicts.h"

SUITE(agreement);

enum { RULES = 30, MUTANTS = 60, FAMILIES = 40 };

// More of them can be asked for, to search for longer.
static unsigned stations(unsigned usual) {
    const char *asked = g_getenv("WHEELTAP_TEST_STATIONS");
    return asked ? (unsigned)g_ascii_strtoull(asked, NULL, 10) : usual;
}

// Each rule is followed by its naive twin if `twins` is set.
static Station *random_rules(Random *random, bool twins) {
    g_autoptr(GPtrArray) texts = g_ptr_array_new();
    random_station(random);
    for (unsigned i = 0; i < RULES; i++) {
        const unsigned depth = 1 + random_below(random, 3);
        Random again = *random;
        g_ptr_array_add(texts, (void *)random_predicate(random, depth, false));
        if (twins)
            g_ptr_array_add(texts, (void *)random_predicate(&again, depth, true));
    }
    return station_with(texts);
}

Test(agreement, the_fast_evaluator_gives_the_verdicts_of_the_reference_also_in_sweeps) {
    Compared mutants = {0}, members = {0};
    for (unsigned seed = 0; seed < stations(60); seed++) {
        Random random = random_stream(seed, 1);
        const Station *station = random_rules(&random, false);
        compare_mutants(station, &random, MUTANTS, &mutants);
        compare_sweeps(station, &random, FAMILIES, &members);
    }
    cr_assert(mutants.of[true] > 2000 && mutants.of[false] > 2000 && mutants.compound > 200);
    cr_assert(members.of[true] > 10000 && members.of[false] > 10000);
}

// Compiling takes far longer than judging does here.
Test(agreement, compiled_rules_do_too) {
    Compared verdicts = {0};
    for (unsigned seed = 0; seed < stations(60) / 10; seed++) {
        Random random = random_stream(seed, 3);
        const Station *station = random_rules(&random, false);
        compile_judge(station);
        compare_mutants(station, &random, 2 * MUTANTS, &verdicts);
        compare_sweeps(station, &random, 4 * FAMILIES, &verdicts);
    }
    cr_assert(verdicts.of[true] > 2000 && verdicts.of[false] > 2000);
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
        const Station *station = random_rules(&random, true);
        for (guint r = 0; r < 2 * RULES; r += 2) {
            const Violations *planned = judge_known(station->judge, r),
                             *naive = judge_known(station->judge, r + 1);
            if (!covers_all(planned, naive) || !covers_all(naive, planned))
                cr_assert_fail(
                    "seed %u: %u and %u violations of %s", seed, planned->bindings->len, naive->bindings->len,
                    node_text(scratch_arena(), ((const Rule *)station->rules->pdata[r])->formula->root));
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
