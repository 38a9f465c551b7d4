#include "tests/support/support.h"

SUITE(run);

#define CONTROLLERS ROOT "/examples/controllers"
#define ROUTE_7 EIGHT_ROUTES " --route 7"

static const char TURNSTILE[] =
    "digraph { __start0 -> shut\n"
    "shut -> open [label=\"coin/green\"] shut -> shut [label=\"push/red\"]\n"
    "open -> open [label=\"coin/refund\"] open -> shut [label=\"push/green\"] }\n";

// `fault` is a statement that runs on a push when the turnstile is open.
static void put_turnstile(const char *fault) {
    put("t.dot", TURNSTILE);
    put("t.c", TEXT("#include <stdlib.h>\n#include <string.h>\n#include <stdio.h>\nstatic int open;\n"
                    "void sut_init(void) {}\nvoid sut_reset(void) { open = 0; }\n"
                    "const char *sut(const char *input) {\n const int was = open;\n"
                    " open = !strcmp(input, \"coin\");\n if (was && !open) { %s; }\n"
                    " return was == open ? (open ? \"refund\" : \"red\") : \"green\";\n}\n",
                    fault));
}

static const json_t *first_failure(const char *arguments) {
    return field_item(wheeltap_json(TEXT("run %s", arguments), 1), "failures", 0);
}

Test(run, a_mealy_suite_comes_back_from_each_form) {
    put_turnstile("");
    const char *tests = compact(json_object_get(wheeltap_json("generate t.dot", 0), "tests"));
    assert_has(tests, "{'input':'coin','output':'refund'}");
    for (const char *const *name = (const char *[]){"s.json", "s.csv", "s.txt", NULL}; *name; name++) {
        cr_assert_eq(wheeltap(TEXT("generate t.dot --output %s", *name)).status, 0);
        assert_json(json_object_get(wheeltap_json(TEXT("generate %s", *name), 0), "tests"), tests);
        cr_assert_eq(wheeltap(TEXT("run %s --source t.c", *name)).status, 0);
    }
    assert_has(contents("s.txt"), "(coin/green).(push/green)");
}

Test(run, a_models_suite_comes_back_to_the_last_bit) {
    const char *model = CONTROLLERS "/overspeed.model --strategy 4";
    const char *tests = compact(json_object_get(wheeltap_json(TEXT("generate %s", model), 0), "tests"));
    assert_has(tests, "00000000000");
    wheeltap(TEXT("generate %s --output s.csv", model));
    assert_json(json_object_get(wheeltap_json("generate s.csv", 0), "tests"), tests);
    put("titled.csv", TEXT("Overspeed tests,\r\n\r\n%s", contents("s.csv")));
    assert_json(json_object_get(wheeltap_json("generate titled.csv", 0), "tests"), tests);
    assert_refused(TEXT("generate %s --format fsmlib", model), "is for Mealy machines");
}

Test(run, the_first_differing_step_is_reported) {
    put_turnstile("open = 1");
    const json_t *failure = first_failure("t.dot --source t.c");
    cr_assert_eq(field_count(failure, "step"), 2);
    assert_has(field_text(failure, "message"), "is refund, expected green");
    assert_json(json_object_get(failure, "steps"),
                "[{'input':'coin','output':'green'},{'input':'push','output':'green'}]");
}

Test(run, a_crash_fails_one_test_and_the_rest_are_run) {
    const char *const faults[][2] = {{"*(volatile int *)0 = 1", "Segmentation fault"},
                                     {"abort()", "Aborted"},
                                     {"exit(0)", "exited with 0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        put_turnstile(TEXT("puts(\"noise\"); %s", faults[i][0]));
        const json_t *run = wheeltap_json("run t.dot --source t.c --extra-states 1", 1);
        assert_has(field_text(field_item(run, "failures", 0), "message"), faults[i][1]);
        cr_assert(field_count(run, "passed") && field_count(run, "failed") && !field_count(run, "not_run"));
    }
}

Test(run, a_hang_is_ended) {
    put_turnstile("for (;;)");
    const json_t *failure = first_failure("t.dot --source t.c --timeout 1");
    cr_assert_str_eq(field_text(failure, "kind"), "hung");
    cr_assert_eq(field_count(failure, "step"), 2);
}

Test(run, a_program_is_driven_over_lines) {
    put("t.dot", TURNSTILE);
    put("t.sh", "while read -r word value; do case $word/$open/$value in\n"
                "reset/*) open=0;; step/0/coin) echo green; open=1;; step/0/push) echo red;;\n"
                "step/1/coin) echo refund;; step/1/push) eval \"$1\"; echo green; open=0;; esac; done\n");
    cr_assert_eq(wheeltap("run t.dot --program 'sh t.sh :'").status, 0);
    assert_has(field_text(first_failure("t.dot --program 'sh t.sh exit'"), "message"), "without a reply");
    cr_assert_str_eq(
        field_text(
            first_failure("t.dot --timeout 1 --program 'sh t.sh \"echo \\$\\$ >>pids; exec sleep 600\"'"),
            "kind"),
        "hung");
    cr_assert_str_empty(
        shell("sleep 0.2; for p in $(cat pids); do grep -s '^State:.[RS]' /proc/$p/status; done").out);
}

Test(run, a_program_gets_the_ports_and_may_answer_by_name) {
    put("m.model",
        "input n : 0..9\ninput on : BOOL\noutput lamp : {DARK, LIT}\noutput x : BOOL\n"
        "state A set lamp = DARK when on & n > 4 goto B\nstate B set lamp = LIT when not(on) goto A");
    put("m.sh", "read -r a; read -r b; echo \"$a;$b\" >said\nwhile read -r word n on; do\n"
                "[ $word = reset ] && lamp=DARK && continue\n"
                "[ $on = 0 ] && lamp=DARK; [ $on = 1 ] && [ $n -gt $1 ] && lamp=LIT; echo $lamp 0; done\n");
    cr_assert_eq(wheeltap("run m.model --strategy 4 --program 'sh m.sh 4'").status, 0);
    cr_assert_str_eq(contents("said"), "inputs n on;outputs lamp x\n");
    cr_assert_eq(wheeltap("run m.model --strategy 4 --program 'sh m.sh 5'").status, 1);
    cr_assert_eq(wheeltap("run m.model --strategy 4 --program 'sh m.sh 3'").status, 1);
    assert_has(wheeltap("run m.model --program 'yes 0'").out, "one value for each output");
}

Test(run, junit_counts_tests_and_keeps_text_as_text) {
    put_turnstile("return \"<b>&\\1\"");
    const json_t *run = wheeltap_json("run t.dot --source t.c --junit r.xml", 1);
    const char *xml = contents("r.xml");
    assert_has(xml, TEXT("tests=\"%d\"", (int)field_count(json_object_get(run, "suite"), "test_count")));
    assert_has(xml, TEXT("failures=\"%d\"", (int)field_count(run, "failed")));
    assert_has(xml, "&lt;b&gt;&amp;");
    assert_lacks(xml, "&#x1;");
    assert_lacks(xml, "\1");
}

Test(run, what_cannot_run_is_refused) {
    put_turnstile("nonsense");
    assert_refused("run t.dot --source t.c", "does not compile");
    assert_refused("run t.dot", "name the implementation");
    put("empty.c", "int x;");
    assert_refused("run t.dot --source empty.c", "must define controller_reset");
    assert_refused("run " EIGHT_ROUTES " --source empty.c", "--route");
    assert_refused("run t.dot --source " CONTROLLERS "/generic.c", "name the route with --route");
    put("s.txt", "(coin/green).(push)\n");
    assert_refused("run s.txt --source empty.c", "s.txt:1:15: error");
    put("s.csv", "test,step,input,output\n1,2,coin,green\n");
    assert_refused("run s.csv --source empty.c", "s.csv:2:3: error: expected step 1");
    put("s.json", "{\"suite_format\": 99, \"tests\": []}");
    assert_refused("run s.json --source empty.c", "later version");
}

Test(run, too_large_a_suite_is_refused_and_no_input_is_replaced) {
    put_turnstile("");
    assert_refused("generate t.dot --extra-states 400", "past the limit of 2 GB");
    assert_refused("generate " ROUTE_7 " --limit 100", "past the limit of 100 steps");
    assert_refused("generate t.dot --output t.dot", "t.dot");
    assert_refused("generate t.dot --output t.c", "is not a suite");
    cr_assert_str_eq(contents("t.dot"), TURNSTILE);
}

Test(run, the_header_compiles_by_itself) {
    cr_assert_eq(shell("wheeltap run --header >wheeltap_controller.h && cc -std=c89 -pedantic -Werror "
                       "-fsyntax-only wheeltap_controller.h && cc -I. -c " CONTROLLERS "/route7.c")
                     .status,
                 0);
}
