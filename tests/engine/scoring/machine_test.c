#include "tests/support/scores.h"

SUITE(machine_jury);

// `spare` cannot be reached.
static void put_turnstile(void) {
    put("t.dot", "digraph { __start0 -> shut\n"
                 "shut -> open [label=\"coin/green\"]\nshut -> shut [label=\"push/red\"]\n"
                 "open -> open [label=\"coin/refund\"]\nopen -> shut [label=\"push/green\"]\n"
                 "spare -> open [label=\"coin/green\"]\nspare -> shut [label=\"push/red\"] }\n");
}

// Six transitions have two other targets and two other outputs each. Those of `spare` change nothing, and
// neither does going to `spare` in place of `shut`, which two transitions may.
Test(machine_jury, a_complete_suite_kills_all_that_is_not_equivalent) {
    put_turnstile();
    const json_t *total = json_object_get(wheeltap_json("score t.dot --verify --extra-states 1", 0), "total");
    cr_assert_eq(field_count(total, "mutants"), 24);
    cr_assert_eq(field_count(total, "equivalent"), 8 + 2);
    cr_assert_eq(field_count(total, "detected"), 14);
}

Test(machine_jury, a_survivor_gets_its_shortest_killing_test) {
    put_turnstile();
    put("s.txt", "(coin/green).(push/green)\n");
    const json_t *run = wheeltap_json("score t.dot --suite s.txt --extend more.txt", 0);
    assert_fate(run, 3, "shut on push gives green in place of red", "unreached");
    assert_json(
        json_object_get(find_mutant(run, 5, "open on push goes to open in place of shut"), "killing_test"),
        "[{'input':'coin','output':'green'},{'input':'push','output':'green'},{'input':'coin','output':'"
        "green'}]");
    cr_assert_eq(wheeltap("score t.dot --suite more.txt --min-score 100").status, 0);
    assert_has(wheeltap("score t.dot --suite s.txt").out, "--extend FILE");
}

Test(machine_jury, a_reduced_suite_kills_the_same_and_says_what_it_gives_up) {
    put_turnstile();
    const json_t *run = wheeltap_json("score t.dot --extra-states 2 --reduce less.txt", 0);
    cr_assert_lt(field_count(json_object_get(run, "reduced"), "test_count"), field_size(run, "tests") / 2);
    cr_assert_eq(wheeltap("score t.dot --suite less.txt --min-score 100").status, 0);
    assert_has(wheeltap("score t.dot --reduce less.txt").out, "completeness");
}

Test(machine_jury, a_suite_of_another_machine_scores_nothing) {
    put_turnstile();
    put("s.txt", "(coin/green)\n(push/red).(push/green)\n");
    assert_refused("score t.dot --suite s.txt", "test 2 fails on the unmutated machine");
    put("s.txt", "(kick/red)\n");
    assert_refused("score t.dot --suite s.txt", "no input kick");
}

Test(machine_jury, an_fsmlib_controller_is_proved_only_against_its_machine) {
    put_turnstile();
    put("t.c", "static int open;\nvoid sut_reset(void) { open = 0; }\nconst char *sut(const char *input) {\n"
               "    const int was = open;\n    open = *input == 'c';\n"
               "    return was != open ? \"green\" :\n        open > 0 ? \"refund\" : \"red\";\n}\n");
    put("s.txt", "(push/red)\n");
    const json_t *run = wheeltap_json("score t.dot --suite s.txt --source t.c", 0);
    assert_fate(run, 7, "replaced > with !=", "equivalent");
    cr_assert_eq(field_size(find_mutant(run, 7, "replaced 0 with 1"), "killing_test"), 2);
    assert_fate(wheeltap_json("score s.txt --source t.c", 0), 7, "replaced 0 with 1", "survived");
}
