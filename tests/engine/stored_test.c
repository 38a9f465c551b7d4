// tests/data/stored has a sample of each stored format, in a folder for its version. They are never made
// again: every later Wheeltap must open them whole.
#include "tests/support/support.h"

SUITE(stored);

static void enter_samples(void) {
    cr_assert_eq(shell("cp " ROOT "/tests/data/stored/1/* .").status, 0);
}

Test(stored, runs_print_what_they_printed_when_they_were_made) {
    enter_samples();
    for (const char *const *kind = (const char *[]){"rate", "mine", "check", "score", NULL}; *kind; kind++) {
        cr_assert_str_eq(
            shell(TEXT("wheeltap report %s.run --format json | sha256sum | cut -c1-64", *kind)).out,
            contents(TEXT("%s.sha256", *kind)));
        cr_assert_str_not_empty(wheeltap(TEXT("report %s.run", *kind)).out);
    }
}

Test(stored, a_library_and_verdicts_still_apply) {
    enter_samples();
    const json_t *now = wheeltap_json("rate --mutators junction.mutators", 0),
                 *then = wheeltap_json("report rate.run", 0);
    cr_assert_eq(field_size(now, "mutators"), 38);
    cr_assert(json_equal(json_object_get(now, "mutators"), json_object_get(then, "mutators")));
    cr_assert_eq(field_size(now, "verdicts"), 2);
    cr_assert(json_equal(json_object_get(now, "verdicts"), json_object_get(then, "verdicts")));
}

Test(stored, suites_have_all_their_steps) {
    enter_samples();
    for (const char *const *form = (const char *[]){"json", "csv", "txt", NULL}; *form; form++)
        cr_assert_str_eq(wheeltap(TEXT("generate mealy-suite.%s --format fsmlib", *form)).out,
                         contents("mealy-suite.txt"));
    for (const char *const *form = (const char *[]){"json", "csv", NULL}; *form; form++)
        cr_assert_str_eq(wheeltap(TEXT("generate model-suite.%s --format csv", *form)).out,
                         contents("model-suite.csv"));
}
