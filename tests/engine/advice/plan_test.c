#include "base/random.h"
#include "engine/advice/curve.h"
#include "tests/engine/advice/fixture.h"

#include <math.h>

SUITE(effort);

static const json_t *overall_of(const char *arguments) {
    return json_object_get(json_object_get(wheeltap_json(TEXT("plan %s", arguments), 0), "effort"),
                           "overall");
}

Test(effort, the_curve_is_the_mean_of_really_rating_every_selection) {
    const unsigned chosen = LOWER | SOME | NO_SPARE | FIRST_UPPER;
    double sums[5] = {0}, counts[5] = {0}, most[5] = {0};
    for (unsigned selection = chosen; selection; selection = (selection - 1) & chosen) {
        const int size = __builtin_popcount(selection);
        const double detected = (double)detected_by(selection);
        sums[size] += detected;
        counts[size]++;
        most[size] = MAX(most[size], detected);
    }
    put_rules(chosen);
    const json_t *overall = overall_of(FIXTURE);
    const double faults = (double)sum_of(wheeltap_json("rate --exact " FIXTURE, 0), "mutants");
    for (size_t k = 1; k <= 4; k++) {
        cr_assert_float_eq(field_number(field_item(overall, "curve", k), "ratio"),
                           sums[k] / counts[k] / faults, 1e-12);
        cr_assert_float_eq(field_number(field_item(overall, "curve", k), "high"), most[k] / faults, 1e-12);
    }
    cr_assert(field_is(overall, "outlook", "too_few") && !json_object_get(overall, "forecast"));
    cr_assert(field_is(overall_of(FIXTURE " --target 10"), "outlook", "reached"));
    assert_refused("plan --target 101 " FIXTURE, "--target takes a percentage");
}

enum { KNOWN = 30, WRITTEN = CURVE_REACH * KNOWN, CLUSTERS = 400 };

// Each rule detects each cluster of faults with the same chance, so k rules miss (1 - chance)^k of them.
static GArray *invent_sets(Arena *arena, double chance, uint64_t seed) {
    GArray *sets = arena_vector(arena, sizeof(KillSet));
    Random random = random_stream(seed, 0);
    for (unsigned i = 0; i < CLUSTERS; i++) {
        uint32_t *rules = ARENA_ARRAY(arena, uint32_t, WRITTEN), count = 0;
        for (uint32_t rule = 0; rule < WRITTEN; rule++)
            if (random_unit(&random) < chance)
                rules[count++] = rule;
        g_array_append_vals(sets, &(KillSet){{rules, count}, 1 + random_below(&random, 1000)}, 1);
    }
    return sets;
}

Test(effort, the_forecast_finds_a_known_law_and_its_band_holds_the_truth) {
    enum { TRIALS = 60 };
    const double chance = 0.02;
    uint32_t rules[WRITTEN];
    for (uint32_t i = 0; i < WRITTEN; i++)
        rules[i] = i;
    double mean = 0, width = 0;
    unsigned held = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        g_autoptr(Arena) arena = arena_new();
        const GArray *sets = invent_sets(arena, chance, seed);
        const CurvePoint end =
            curve_forecast(arena, &(RulePool){sets, {rules, KNOWN}, WRITTEN}, 0)[WRITTEN - KNOWN];
        const Census later = curve_census(&(RulePool){sets, {rules, WRITTEN}, WRITTEN});
        const double truth = 1 - (double)later.missed / (double)later.faults;
        held += end.low <= truth && truth <= end.high;
        mean += end.ratio / TRIALS;
        width += (end.high - end.low) / TRIALS;
    }
    cr_assert_float_eq(mean, 1 - pow(1 - chance, WRITTEN), 0.03);
    cr_assert_geq(held, TRIALS * 9 / 10);
    cr_assert_lt(width, 0.3);
}

// Rule i guards `each` rows, the first of them `step` rows after the last rule's, and nothing guards the
// rest.
static const json_t *plan_rows(unsigned rows, unsigned step, unsigned each, const char *target) {
    g_autoptr(GString) table = g_string_new("Route,Track\n");
    g_autoptr(GString) rules = g_string_new(NULL);
    for (unsigned row = 0; row < rows; row++)
        g_string_append_printf(table, "R%u,T1\n", row);
    for (unsigned i = 0; i < 12; i++) {
        g_string_append_printf(rules, "rule r%u\n[formal] {R%u", i, i * step);
        for (unsigned row = 1; row < each; row++)
            g_string_append_printf(rules, ", R%u", i * step + row);
        g_string_append(rules, "} <: dom(Track)\n");
    }
    put("t.csv", table->str);
    put("r.rules", rules->str);
    return overall_of(TEXT("--subject t.csv --rules r.rules --target %s", target));
}

Test(effort, a_target_is_estimated_or_too_far_or_out_of_reach) {
    const json_t *near = plan_rows(100, 1, 1, "19.5"), *needed = json_object_get(near, "needed");
    cr_assert(field_is(near, "outlook", "estimated"), "%s", field_text(near, "outlook"));
    // Each rule adds one row in a hundred, or a little less as chance repeats some.
    cr_assert(field_count(needed, "rules") == 20 || field_count(needed, "rules") == 21);
    cr_assert_leq(field_count(needed, "low"), field_count(needed, "rules"));
    const json_t *far = plan_rows(100, 1, 1, "90");
    cr_assert(field_is(far, "outlook", "too_far") &&
              json_is_null(json_object_get(json_object_get(far, "needed"), "rules")));
    cr_assert_eq(field_count(field_item(far, "forecast", field_size(far, "forecast") - 1), "rules"), 36);
    cr_assert(field_is(plan_rows(100, 1, 2, "90"), "outlook", "out_of_reach"));
    assert_has(wheeltap("plan --subject t.csv --rules r.rules").out, "level off near 13%");
    cr_assert(field_is(plan_rows(100, 0, 2, "90"), "outlook", "out_of_reach"));
    cr_assert(field_is(plan_rows(100, 1, 1, "12"), "outlook", "reached"));
}
