#include "reports/text/page.h"
#include "tests/support/support.h"

SUITE(text);

Test(text, a_share_is_never_rounded_up_or_down_to_nothing) {
    g_auto(Page) page = page_new(&(View){0}, NULL);
    cr_assert_str_eq(page_percent(&page, 0.99999999999999), "99.9%");
    cr_assert_str_eq(page_percent(&page, 0.9699), "96.9%");
    cr_assert_str_eq(page_percent(&page, 0.97), "97.0%");
    cr_assert_str_eq(page_percent(&page, 1e-9), "<0.1%");
    cr_assert_str_eq(page_count(&page, 1002003), "1,002,003");
}

Test(text, the_grid_comes_first_and_then_contracts_and_survivors) {
    const char *out = wheeltap("rate " JUNCTION " --rules " JUNCTION "/flawed.rules").out;
    assert_has(out, "n/a");
    assert_has(out, "no rule reads it");
    cr_assert(strstr(out, "Exact") < strstr(out, "Contracts") &&
              strstr(out, "Contracts") < strstr(out, "before"));
}

Test(text, colour_is_for_terminals_that_want_it) {
    const char *on_terminal = "script -qec 'wheeltap rate --exact " JUNCTION "' /dev/null < /dev/null";
    assert_lacks(wheeltap("rate --exact " JUNCTION).out, "\033");
    assert_has(shell(TEXT("TERM=xterm NO_COLOR= %s", on_terminal)).out, "\033[32m");
    assert_lacks(shell(TEXT("TERM=xterm NO_COLOR=1 %s", on_terminal)).out, "\033[32m");
}

Test(text, a_table_cannot_steer_the_terminal) {
    put("t.csv", "Route,Tracks\nR1,\033[2JT1%s%n\n");
    const Result result = wheeltap("show t.csv");
    assert_lacks(TEXT("%s%s", result.out, result.err), "\033");
    assert_has(result.out, "T1%s%n");
}
