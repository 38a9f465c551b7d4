#include "engine/advice/percent.h"
#include "reports/gates/markup.h"
#include "tests/support/support.h"

SUITE(gates);

typedef struct Parsed {
    unsigned cases;
    unsigned failures;
    GString *text;
} Parsed;

static void open_element(GMarkupParseContext *context G_GNUC_UNUSED, const char *name,
                         const char **keys G_GNUC_UNUSED, const char **values G_GNUC_UNUSED, void *data,
                         GError **error G_GNUC_UNUSED) {
    Parsed *parsed = data;
    cr_assert(g_strv_contains((const char *[]){"testsuites", "testsuite", "testcase", "failure", "skipped",
                                               "system-out", NULL},
                              name),
              "%s", name);
    parsed->cases += !strcmp(name, "testcase");
    parsed->failures += !strcmp(name, "failure");
}

static void take_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize length, void *data,
                      GError **error G_GNUC_UNUSED) {
    g_string_append_len(((Parsed *)data)->text, text, (gssize)length);
}

// The XML must be well-formed, and count its cases rightly. Returns its text.
static const char *junit_of(const char *arguments, unsigned failures) {
    const Result result = wheeltap(TEXT("%s --format junit", arguments));
    g_autoptr(GString) text = g_string_new(NULL);
    Parsed parsed = {.text = text};
    const GMarkupParser parser = {.start_element = open_element, .text = take_text};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &parsed, NULL);
    cr_assert(g_markup_parse_context_parse(context, result.out, -1, NULL) &&
                  g_markup_parse_context_end_parse(context, NULL),
              "%s", result.out);
    cr_assert(parsed.failures == failures && result.status == (failures > 0), "%s", result.out);
    assert_has(result.out, TEXT("tests=\"%u\" failures=\"%u\"", parsed.cases, failures));
    return TEXT("%s", text->str);
}

// Four of the six faults are detected: each cell can lose its value, or be emptied.
static void put_thirds(const char *contract) {
    put("t.csv", "Route,Track\nR1,T1\nR2,T1\nR3,T1\n");
    put("r.rules", TEXT("rule two\n%s[formal] {R1, R2} <: dom(Track)\n", contract));
}

#define THIRDS "rate --exact --subject t.csv --rules r.rules"

Test(gates, the_minimum_score_is_never_rounded_up_to) {
    put_thirds("");
    cr_assert(field_true(json_object_get(wheeltap_json(THIRDS " --min-score 66.666666666%", 0), "min_score"),
                         "met"));
    const json_t *missed = json_object_get(wheeltap_json(THIRDS " --min-score 66.666666667", 1), "min_score");
    cr_assert(!field_true(missed, "met") && field_count(missed, "needed") == 5);
    cr_assert_eq(percent_of((Percent){PERCENT_WHOLE}, UINT64_MAX), UINT64_MAX);
    cr_assert_eq(percent_of((Percent){PERCENT_WHOLE / 100 * 57}, 100),
                 57); // 0.57 * 100 is less in floating point
    assert_has(wheeltap(THIRDS " --min-score 0.9").err, "if you meant the ratio, write 90");
    assert_has(wheeltap(THIRDS " --min-score 70 --format markdown").out, "Minimum score missed");
    for (const char *const *bad = (const char *[]){"''", "nan", "1e1", "-1", "100.1", "9,5", "5.",
                                                   "1.0000000001", "99999999999999999999", NULL};
         *bad; bad++)
        assert_refused(TEXT(THIRDS " --min-score=%s", *bad), "takes a percentage");
}

Test(gates, an_estimate_passes_no_gate) {
    cr_assert_eq(wheeltap("station --routes 100 --tables 1 --output s").status, 0);
    assert_refused("rate s --exact --most-faults 1 --min-score 10", "needs exact figures");
}

Test(gates, a_case_fails_exactly_when_the_command_does) {
    put_thirds("[sensitivity] {Track}: X\n"); // a warning
    junit_of(THIRDS, 0);
    junit_of(THIRDS " --min-score 60", 0);
    assert_has(junit_of(THIRDS " --min-score 70", 1), "1 short");
    put_thirds("[sensitivity] {Track}: XX\n");
    assert_has(junit_of(THIRDS " --min-score 60", 1), "promises XX");
    assert_has(wheeltap(THIRDS " --format markdown").out, "| error | two | Track | exclude |");
    junit_of("check " JUNCTION, 0);
}

Test(gates, text_from_tables_stays_text) {
    put("t.csv", "Route,Track\n<script>&]]>|*a*,T1\nR2,T2\n");
    put("r.rules", "rule none\n[formal] !r.(r : dom(Track) => Track[{r}] = {T2})\n[report] \"at {r}\"\n");
    assert_has(junit_of("check --subject t.csv --rules r.rules", 1), "at <script>&]]>|*a*");
    for (const char *const *command = (const char *[]){"check", "mine --budget 0", NULL}; *command;
         command++) {
        const char *text =
            wheeltap(TEXT("%s --subject t.csv --rules r.rules --format markdown", *command)).out;
        assert_has(text, "\\<script\\>\\&\\]\\]\\>\\|\\*a\\*");
        assert_lacks(text, "<script>");
    }
}

Test(gates, markdown_starts_no_block_link_or_mention) {
    const char *const cases[][2] = {{"    - a", "- \\- a\n"},
                                    {"12. a\nb", "- 12\\. a b\n"},
                                    {"_a_b_ ![x](y)", "- \\_a_b\\_ !\\[x\\](y)\n"},
                                    {"@all http://a", "- @&#8288;all http:&#8288;//a\n"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) out = g_string_new(NULL);
        g_auto(Page) page = page_new(&(View){0}, out);
        markdown_item(&page, cases[i][0]);
        cr_assert_str_eq(out->str, cases[i][1]);
    }
}
