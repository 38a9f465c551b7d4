#include "tests/support/support.h"

SUITE(include);

#define CHECK "check --rules top.rules --subject t.csv"

static void put_modules(void) {
    cr_assert_eq(shell("mkdir lib").status, 0);
    put("t.csv", "Route,speed\nr1,40\nr2,90\n");
    put("lib/base.rules", "define fastest == max(ran(speed))\nrule some [formal] fastest > 0\n");
    put("lib/low.rules",
        "include \"base.rules\"\ndefine bound == 50\n"
        "rule slow [formal] !r.(r : Route => speed(r) < bound) [report] \"{r} passes {bound}\"\n"
        "rule hidden [formal] !bound.(bound : {1} => bound < base::fastest - 80)\n");
    put("high.rules",
        "include lib/base.rules as b\ndefine bound == 100\nrule slow [formal] b::fastest < bound\n");
    put("top.rules",
        "include \"lib/low.rules\"\ninclude \"high.rules\" as h // fast lines\ndefine bound == 7\n"
        "rule slow [formal] low::bound + h::bound + bound = 157 & h::b::fastest = 90\n");
}

Test(include, names_are_kept_apart_and_a_shared_file_is_read_once) {
    put_modules();
    const json_t *document = wheeltap_json(CHECK, 1);
    g_autoptr(GString) verdicts = g_string_new(NULL);
    for (size_t i = 0; i < field_size(document, "rules"); i++)
        g_string_append_printf(verdicts, "%s=%d ", field_text(field_item(document, "rules", i), "name"),
                               (int)field_count(field_item(document, "rules", i), "violations"));
    cr_assert_str_eq(verdicts->str, "base::some=0 low::slow=1 low::hidden=0 h::slow=0 slow=0 ");
    cr_assert_str_eq(field_text(field_item(field_item(document, "rules", 1), "details", 0), "report"),
                     "r2 passes 50");
    const json_t *input = find_item(json_object_get(document, "inputs"), "path", "lib/base.rules");
    assert_has(shell("sha256sum lib/base.rules").out, field_text(input, "sha256"));
}

Test(include, mistakes_are_named_with_their_place) {
    put_modules();
    const char *const cases[][2] = {
        {"include \"gone.rules\"\n", "top.rules:1:9: error: cannot read 'gone.rules'"},
        {"include \"high.rules\"\nrule r [formal] fastest > 0\n", "unknown name 'fastest'"},
        {"include \"high.rules\" as m\ninclude \"lib/low.rules\" as m\n", "another file is included as 'm'"},
        {"include \"high.rules\" like m\n", "expected include \"FILE\""},
        {"include \"pack:routes\"\n", "a pack cannot be included"},
        {"include \"top.rules\"\n", "top.rules → top.rules"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put("top.rules", cases[i][0]);
        assert_refused(CHECK, cases[i][1]);
    }
    put("top.rules", "include \"high.rules\"\n");
    put("lib/base.rules", "include \"../high.rules\"\n");
    assert_refused(
        CHECK,
        "lib/base.rules:1:9: error: the rule files include one another: high.rules → lib/base.rules → ");
    put("lib/base.rules", "define fastest == 1\ndefine speed == {}\n");
    assert_refused(CHECK, "'speed' is a column");
}

Test(include, the_word_may_still_be_a_name) {
    put("t.csv", "Route,include\nr1,1\n");
    put("top.rules", "rule r [formal]\ninclude /= {}\n");
    cr_assert_eq(wheeltap(CHECK).status, 0);
}
