#include "engine/cli/arguments.h"
#include "tests/support/support.h"

SUITE(formula);

static void try_case(const char *place, const char *formula, const char *expected) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Command *eval = command_find(arena, "eval", diagnostics);
    const Request *request =
        arguments_read(arena, eval, (char *[]){"--", (char *)formula, NULL}, diagnostics);
    g_autoptr(json_t) document = eval->action(arena, request, diagnostics).document;
    const char *said = diagnostics_text(diagnostics);
    const bool failing = !strcmp(expected, "ill-defined") || g_str_has_prefix(expected, "error: ");
    const char *message =
        *expected == 'i' ? "error: ill-defined" : expected + MIN(strlen("error: "), strlen(expected));
    if (failing ? document || !strstr(said, message) : !field_is(document, "value", expected))
        cr_assert_fail("%s: %s should give %s, but gives %s%s", place, formula, expected,
                       field_text(document, "value"), said);
}

static unsigned try_cases(const char *path) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    unsigned cases = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_auto(GStrv) lines = g_strsplit(contents(TEXT("%s/%s", path, name)), "\n", -1);
        for (unsigned i = 0; lines[i]; i++) {
            g_auto(GStrv) sides = g_strsplit(lines[i], " ==> ", 2);
            if (!*lines[i] || g_str_has_prefix(lines[i], "//"))
                continue;
            if (g_strv_length(sides) != 2)
                cr_assert_fail("%s:%u has no result", name, i + 1);
            try_case(TEXT("%s:%u", name, i + 1), sides[0], sides[1]);
            cases++;
        }
    }
    return cases;
}

Test(formula, each_gives_the_value_beside_it) {
    cr_assert_gt(try_cases(ROOT "/tests/data/formulas"), 250);
}

Test(formula, large_sets_are_listed_up_to_the_limit) {
    cr_assert_gt(try_cases(ROOT "/tests/data/large"), 2);
}

Test(formula, false_is_a_result_and_ill_defined_is_bad_input) {
    const Result result = wheeltap("eval '1 = 2'");
    cr_assert(!result.status && !strcmp(result.out, "FALSE\n"));
    assert_refused("eval '1 / 0'", "error: ill-defined");
}

Test(formula, mixing_and_with_or_earns_a_warning_unless_bracketed) {
    assert_has(wheeltap("eval '1 = 1 or 1 = 2 & 1 = 2'").err, "<formula>:1:16: warning:");
    cr_assert_str_empty(wheeltap("eval '1 = 1 or (1 = 2 & 1 = 2)'").err);
}

Test(formula, an_error_shows_the_line_a_caret_and_the_nearest_name) {
    const Result result = wheeltap("eval 'card(ct_nromal)' " JUNCTION);
    cr_assert_eq(result.status, 2);
    assert_has(result.err, "did you mean 'ct_normal'?\n    card(ct_nromal)\n         ^~~~~~~~~\n");
}

Test(formula, nesting_has_a_limit_and_not_a_crash) {
    g_autofree char *opening = g_strnfill(20000, '(');
    assert_refused(TEXT("eval '%s'", opening), "nests more than 200 deep");
}

Test(formula, sees_the_data_and_the_defines) {
    cr_assert_str_eq(wheeltap("eval 'machines(ct_normal, `R12B(M)`)' " JUNCTION).out, "{P101, P102}\n");
    cr_assert_str_eq(wheeltap("eval 'first(listed(path, 5))' " EIGHT_ROUTES).out, "t14\n");
}
