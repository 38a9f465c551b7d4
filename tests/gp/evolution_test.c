#include "engine/rating/mutators.h"
#include "gp/fitness.h"
#include "gp/notation.h"
#include "gp/population.h"
#include "tests/support/support.h"

#include <math.h>

SUITE(evolution);

Test(evolution, gives_two_mutators_for_each_column_and_kind_that_applies) {
    const json_t *document = wheeltap_json("rate " EIGHT_ROUTES, 0);
    for (size_t i = 0; i < field_size(document, "exact"); i++) {
        const json_t *row = field_item(document, "exact", i);
        g_autoptr(json_t) programs = json_object();
        for (size_t m = 0; m < field_size(document, "mutators"); m++) {
            const json_t *mutator = field_item(document, "mutators", m);
            if (field_is(mutator, "column", field_text(row, "column")) &&
                field_is(mutator, "kind", field_text(row, "kind")))
                json_object_set_new(programs, field_text(mutator, "program"), json_true());
        }
        cr_assert_eq(json_object_size(programs), 2, "%s", compact(row));
        cr_assert_not_null(find_row(json_object_get(document, "sampled"), field_text(row, "column"),
                                    field_text(row, "kind")));
    }
}

Test(evolution, does_not_look_at_the_rules) {
    cr_assert(
        json_equal(json_object_get(wheeltap_json("rate " JUNCTION, 0), "mutators"),
                   json_object_get(wheeltap_json("rate " JUNCTION " --rules " JUNCTION "/flawed.rules", 1),
                                   "mutators")));
}

Test(evolution, fitness_is_nothing_for_breaking_the_kind_and_less_for_repeats) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Workspace *workspace = open_workspace(EIGHT_ROUTES, 0);
    cr_assert(workspace_survey(workspace, diagnostics));
    const Ground *ground = ((Station *)workspace->stations->pdata[0])->ground;
    const Site *site = ground_site(ground, dataset_find_column(ground->dataset, "src", NOWHERE, diagnostics));
    g_auto(Examiner) examiner = examiner_new(scratch_arena(), ground, site, DAMAGE_REPLACE, 0);
    const Program good = program_of("pick dom mutate img all");
    const Program breaking = program_of("pick dom if (some all in l-hop img) mutate img all else add all");
    const Program idle = program_of("pick dom mutate img img");
    const Program bloated = program_of("pick dom mutate img all mutate img img mutate img img");
    const double fitness = examiner_fitness(&examiner, &good);
    cr_assert_gt(fitness, 0.3);
    cr_assert_eq(examiner_fitness(&examiner, &breaking), 0);
    cr_assert_eq(examiner_fitness(&examiner, &idle), 0);
    cr_assert_lt(examiner_fitness(&examiner, &bloated), 0.8 * fitness);
    examiner_take(&examiner, &good);
    cr_assert_lt(examiner_fitness(&examiner, &good), 0.5 * fitness);
}

Test(evolution, parsimony_is_the_slope_of_fitness_on_length) {
    Individual members[] = {{{.length = 3}, 0.1}, {{.length = 5}, 0.5}, {{.length = 10}, 0.6}};
    // Cov = (-3 × 0.1 - 0.5 + 4 × 0.6) / 3 and Var = (9 + 1 + 16) / 3.
    cr_assert_lt(fabs(population_parsimony(&(Population){.members = members, .size = 3}) - 1.6 / 26), 1e-12);
}

Test(evolution, a_prototype_draws_what_it_was_taught) {
    const Program taught = program_of("pick img swap 0 rnd");
    unsigned hits[2] = {0};
    for (int learnt = 0; learnt < 2; learnt++) {
        Prototype *prototype = prototype_new(scratch_arena(), false);
        Random random = random_stream(1, 1);
        prototype_learn(prototype, &taught, learnt ? 0.9 : 0);
        for (int i = 0; i < 1000; i++) {
            const Program drawn = prototype_draw(prototype, &random);
            hits[learnt] += program_equal(&drawn, &taught);
            cr_assert_not(program_reaches(&drawn));
        }
    }
    cr_assert(hits[0] < 20 && hits[1] > 300, "%u, %u", hits[0], hits[1]);
}

Test(evolution, every_child_is_a_program) {
    Population *population =
        population_new(scratch_arena(), 50, prototype_new(scratch_arena(), true), random_stream(2, 2));
    for (int generation = 0; generation < 60; generation++) {
        for (size_t i = 0; i < population->size; i++) {
            Individual *member = &population->members[i];
            cr_assert_eq(program_skip(&member->program, 0), member->program.length);
            cr_assert_eq(program_of(program_text(scratch_arena(), &member->program)).length,
                         member->program.length);
            member->fitness = program_transformers(&member->program);
        }
        population_breed(population);
    }
    cr_assert_gt(population->members[0].fitness, 10);
}

Test(evolution, a_stored_library_rates_as_a_fresh_one_does) {
    shell("cp -r " JUNCTION "/. .");
    const json_t *fresh = wheeltap_json("rate --seed 3", 0);
    put("listing.txt", wheeltap("evolve --seed 3").out);
    const json_t *stored = wheeltap_json("rate --seed 3", 0);
    cr_assert_str_eq(field_text(stored, "library"), "wheeltap.mutators");
    cr_assert(json_equal(json_object_get(fresh, "sampled"), json_object_get(stored, "sampled")));
    cr_assert(
        json_equal(json_object_get(fresh, "sampled"),
                   json_object_get(wheeltap_json("rate --seed 3 --mutators listing.txt", 0), "sampled")));
    cr_assert_eq(wheeltap("evolve --from wheeltap.mutators --output next.mutators").status, 0);
    assert_has(wheeltap("show next.mutators").out, "ct_clear:");
}

Test(evolution, a_damaged_library_is_refused_and_no_input_is_overwritten) {
    shell("cp -r " JUNCTION "/. . && wheeltap evolve");
    assert_refused("evolve --output routes.csv", "routes.csv");
    cr_assert_str_eq(contents("routes.csv"), contents(JUNCTION "/routes.csv"));
    shell("truncate -s -20 wheeltap.mutators");
    assert_refused("rate", "damaged");
}
