#include "tests/support/support.h"

SUITE(formula);

static void try_case(const char *place, const char *formula, const char *expected) {
    g_autofree char *quoted = g_shell_quote(formula);
    const Result result = wheeltap(TEXT("eval %s", quoted));
    const bool failing = !strcmp(expected, "ill-defined") || g_str_has_prefix(expected, "error: ");
    const char *message =
        *expected == 'i' ? "error: ill-defined" : expected + MIN(strlen("error: "), strlen(expected));
    cr_expect(failing ? result.status == 2 && strstr(result.err, message)
                      : !result.status && !strcmp(result.out, TEXT("%s\n", expected)),
              "%s: %s should give %s, but exits with %d: %s%s", place, formula, expected, result.status,
              result.out, result.err);
}

Test(formula, each_gives_the_value_beside_it) {
    g_autoptr(GDir) folder = g_dir_open(ROOT "/tests/data/formulas", 0, NULL);
    unsigned cases = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_auto(GStrv) lines = g_strsplit(contents(TEXT(ROOT "/tests/data/formulas/%s", name)), "\n", -1);
        for (unsigned i = 0; lines[i]; i++) {
            g_auto(GStrv) sides = g_strsplit(lines[i], " ==> ", 2);
            if (!*lines[i] || g_str_has_prefix(lines[i], "//"))
                continue;
            cr_assert_eq(g_strv_length(sides), 2, "%s:%u has no result", name, i + 1);
            try_case(TEXT("%s:%u", name, i + 1), sides[0], sides[1]);
            cases++;
        }
    }
    cr_assert_gt(cases, 150);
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
