#include "engine/mining/standing.h"
#include "gp/faults.h"
#include "rules/reference/search.h"
#include "tests/support/support.h"

SUITE(mine);

static bool is_wrong_way(const json_t *survivor) {
    if (field_size(survivor, "edits") != 2)
        return false;
    const json_t *normal = find_item(json_object_get(survivor, "edits"), "column", "id_ct_route_normal");
    const json_t *reverse = find_item(json_object_get(survivor, "edits"), "column", "id_ct_route_reverse");
    const long gained = (long)field_size(normal, "after") - (long)field_size(normal, "before");
    return normal && reverse && field_is(normal, "key", field_text(reverse, "key")) && labs(gained) == 1 &&
           (long)field_size(reverse, "before") - (long)field_size(reverse, "after") == gained;
}

Test(mine, finds_the_point_commanded_the_wrong_way_that_no_single_fault_shows) {
    NEEDS_SHARED();
    const char *blind = "--rules " SHARED "/cases/carlisle/blind.rules " CARLISLE_DATA;
    assert_has(wheeltap(TEXT("rate --exact %s", blind)).out, "238,362 of 238,362");
    for (int seed = 0; seed < 10; seed++) {
        const json_t *document = wheeltap_json(TEXT("mine %s --seed %d --budget 20000", blind, seed), 1);
        cr_assert_eq(field_size(document, "groups"), 2);
        for (size_t i = 0; i < field_size(document, "survivors"); i++)
            cr_assert(is_wrong_way(field_item(document, "survivors", i)));
    }
}

Test(mine, carlisle_has_few_groups_that_hold_every_surviving_single_fault) {
    NEEDS_SHARED();
    const json_t *document = wheeltap_json("mine " CARLISLE " --budget 20000", 1);
    uint64_t singles = 0;
    for (size_t i = 0; i < field_size(document, "groups"); i++)
        singles += field_true(field_item(document, "groups", i), "compound")
                       ? 0
                       : field_count(field_item(document, "groups", i), "count");
    cr_assert_eq(singles, 238362 - 225730);
    cr_assert_leq(field_size(document, "groups"), 40);
    cr_assert(field_count(document, "confirmed") == 100 && !field_count(document, "unconfirmed"));
}

static bool reference_detects(const Station *station, const Mutant *mutant) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    for (guint i = 0; i < station->rules->len; i++) {
        const Rule *rule = station->rules->pdata[i];
        if (search_detects(rule->formula, rule_violations(scratch_arena(), rule, diagnostics), mutant,
                           &(Fault){0}))
            return true;
    }
    return false;
}

Test(mine, a_compound_survivor_survives_and_cannot_lose_an_edit) {
    const json_t *document = wheeltap_json("mine " EIGHT_ROUTES " --limit 0 --budget 30000", 1);
    const Station *station = open_workspace(EIGHT_ROUTES, NEED_RULES)->stations->pdata[0];
    g_autoptr(json_t) ids = json_object();
    unsigned compounds = 0;
    for (size_t i = 0; i < field_size(document, "survivors"); i++) {
        const json_t *survivor = field_item(document, "survivors", i);
        Mutant mutant;
        json_object_set_new(ids, field_text(survivor, "id"), json_true());
        cr_assert(
            mutant_resolve(scratch_arena(), station->dataset, json_object_get(survivor, "edits"), &mutant));
        cr_assert_not(reference_detects(station, &mutant));
        cr_assert_eq(mutant_is_single_fault(&mutant), !field_true(survivor, "compound"));
        compounds += field_true(survivor, "compound");
        for (uint32_t dropped = 0; mutant.count > 1 && dropped < mutant.count; dropped++) {
            Mutant less = mutant_copy(scratch_arena(), &mutant);
            ((Edit *)less.edits)[dropped] = less.edits[--less.count];
            cr_assert(!mutant_is_well_formed(&less) || reference_detects(station, &less), "%s",
                      compact(survivor));
        }
    }
    cr_assert_eq(json_object_size(ids), field_size(document, "survivors"));
    cr_assert_eq(field_size(document, "survivors") - compounds, 944 - 756);
    // Such as a conflict that is dropped on both sides.
    cr_assert_gt(compounds, 5);
    assert_has(wheeltap("mine " EIGHT_ROUTES).out,
               "Two rows that name each other change together: conflicts loses a value.");
}

Test(mine, the_limit_spreads_over_groups_and_near_misses_come_first) {
    const json_t *document = wheeltap_json("mine " EIGHT_ROUTES " --limit 8 --budget 0", 1);
    g_autoptr(json_t) groups = json_object();
    for (size_t i = 0; i < field_size(document, "survivors"); i++)
        json_object_set_new(groups, field_text(field_item(document, "survivors", i), "group"), json_true());
    cr_assert(json_object_size(groups) == 8 && field_size(document, "survivors") == 8);
    const json_t *all = wheeltap_json("mine " JUNCTION " --limit 0 --budget 0", 1);
    g_autoptr(json_t) far = json_object();
    for (size_t i = 0; i < field_size(all, "survivors"); i++) {
        const json_t *survivor = field_item(all, "survivors", i);
        if (!field_true(survivor, "near_miss"))
            json_object_set_new(far, field_text(survivor, "group"), json_true());
        else
            cr_assert_null(json_object_get(far, field_text(survivor, "group")));
    }
    cr_assert_gt(json_object_size(far), 0);
}

Test(mine, threads_change_nothing_and_rules_without_a_hole_have_no_finding) {
    cr_assert(json_equal(wheeltap_json("mine " EIGHT_ROUTES " --budget 9000 --jobs 1", 1),
                         wheeltap_json("mine " EIGHT_ROUTES " --budget 9000 --jobs 5", 1)));
    put("t.csv", "Route,Tracks\nR1,T1\nR2,T2\n");
    put("r.rules", "rule all\n[formal] Tracks = {R1 |-> T1, R2 |-> T2}\n");
    cr_assert_eq(field_size(wheeltap_json("mine --subject t.csv --rules r.rules", 0), "survivors"), 0);
}

static json_t *ids_of(const char *arguments) {
    const json_t *document = wheeltap_json(TEXT("mine --limit 0 --budget 0 %s", arguments), 1);
    json_t *ids = arena_json(scratch_arena(), json_object());
    for (size_t i = 0; i < field_size(document, "survivors"); i++)
        json_object_set(ids, field_text(field_item(document, "survivors", i), "id"),
                        json_object_get(field_item(document, "survivors", i), "group"));
    return ids;
}

Test(mine, ids_outlive_reordered_rows_and_new_seeds) {
    shell("cp -r " EIGHT_ROUTES
          "/. . && for f in *.csv; do (head -1 $f; tail -n +2 $f | tac) > x && mv x $f; done &&"
          "sed -i 's/mb11;mb12;mb20/mb20;mb11;mb12/' routes.csv");
    cr_assert(json_equal(ids_of(EIGHT_ROUTES), ids_of("--seed 9")));
    // Verdict files hold ids, so they may never change.
    cr_assert_str_eq(field_text(ids_of(JUNCTION), "s-24aafe24ab4e"), "g-ac7c9bbc393f");
}

static void assert_confirmed(const char *project, const json_t *survivor, const char *column) {
    shell("rm -rf copy");
    const json_t *applied = wheeltap_json(
        TEXT("apply %s %s --run mined.run --output copy", field_text(survivor, "id"), project), 0);
    const Result check = shell(field_text(applied, "check"));
    cr_assert_eq(check.status, 0, "%s%s", check.out, check.err);
    const json_t *edit = field_item(survivor, "edits", 0);
    const json_t *shown =
        wheeltap_json(TEXT("show %s", field_text(applied, "check") + strlen("wheeltap check")), 0);
    const json_t *cells = json_object_get(
        find_item(json_object_get(shown, "columns"), "name", field_text(edit, column)), "cells");
    const json_t *cell = json_object_get(cells, field_text(edit, "key"));
    cr_assert_eq(json_array_size(cell), field_size(edit, "after"), "%s", compact(edit));
}

static void apply_each_group(const char *project) {
    const json_t *document = wheeltap_json(TEXT("mine %s --save mined.run --budget 4000", project), 1);
    for (size_t i = 0; i < field_size(document, "groups"); i++)
        assert_confirmed(project, json_object_get(field_item(document, "groups", i), "example"), "column");
    cr_assert_gt(field_size(document, "groups"), 5);
}

Test(mine, a_survivor_written_into_a_table_passes_check) {
    apply_each_group(EIGHT_ROUTES);
    cr_assert_str_eq(shell("diff -rq copy " EIGHT_ROUTES " | grep -c differ").out, "1\n");
    assert_refused("apply s-1 " EIGHT_ROUTES " --output copy", "new or empty folder");
    put("l.mch", "MACHINE l\nSETS R = {r1, r2, r3}; T = {t1, t2}\nEND\n");
    put("data/t.csv", "R;Tracks;Other\nr1;t1;t2\nr1;t2\nr2;\"t1;t2\";-");
    put("r.rules", "rule none\n[formal] btrue\n");
    apply_each_group("--reference l.mch --subject data/t.csv --rules r.rules");
}

Test(mine, a_survivor_written_into_a_machine_passes_check) {
    put("m.mch", "MACHINE m\nSETS R = {r1, r2}; T = {t1, t2}\nDEFINITIONS all(x) == {x |-> t1, x |-> "
                 "t2}\nCONSTANTS a, s, q, n, u, k, w\nPROPERTIES\n"
                 "a : R <-> T & a = all(r1) & s : R +-> POW(T) & s = {r1 |-> {t1}} & q : R +-> seq(T) & q = "
                 "{r1 |-> [t2, t1]} &\n"
                 "n : R * T +-> INTEGER & n = {(r1, t1) |-> -3} & u <: T & u = {t1} & k = 5 &\n"
                 "w : R +-> STRING & w = {r1 |-> \"a \\\"b\\\"\", r2 |-> \"c\"}\nASSERTIONS btrue\nEND\n");
    apply_each_group("--subject m.mch");
}

Test(mine, a_stored_run_renders_as_it_did_without_its_inputs) {
    shell("cp -r " JUNCTION " j");
    const char *const commands[] = {"mine j --budget 500", "rate j", "check j --rules j/flawed.rules"};
    const char *texts[3];
    for (size_t i = 0; i < 3; i++)
        texts[i] = wheeltap(TEXT("%s --save %zu.run", commands[i], i)).out;
    const json_t *input =
        find_item(json_object_get(wheeltap_json("report 0.run", 0), "inputs"), "path", "j/routes.csv");
    assert_has(shell("sha256sum j/routes.csv").out, field_text(input, "sha256"));
    assert_refused("mine j --save j/routes.csv", "no stored run");
    shell("echo >> j/routes.csv");
    assert_has(wheeltap("report 0.run").err, "'j/routes.csv' has changed since this run");
    shell("rm -r j");
    for (size_t i = 0; i < 3; i++)
        cr_assert_str_eq(wheeltap(TEXT("report %zu.run", i)).out, texts[i]);
    assert_refused("review --run 1.run", "not of mine");
}
