#include "reports/gates/totals.h"
#include "reports/html/html.h"
#include "reports/text/page.h"
#include "tests/support/browser.h"
#include "tests/support/scores.h"

SUITE(html);

// In the junction: a track too many for R23A(M), and its group of 26.
#define SURVIVOR "s-24aafe24ab4e"
#define GROUP "g-ac7c9bbc393f"
#define MARKUP "</script><script>window.ran=1</script><!--<script>"

static void open_report(Browser *browser, const char *arguments) {
    const Result result = wheeltap(TEXT("%s --format html", arguments));
    cr_assert_leq(result.status, 1, "%s", result.err);
    const char *file = TEXT("%u.html", g_str_hash(result.out));
    put(file, result.out);
    browser_open(browser, file);
}

static void open_document(Browser *browser, const json_t *document) {
    g_autoptr(GString) out = g_string_new(NULL);
    html_report(document, &(View){0}, out);
    const char *file = TEXT("%u.html", g_str_hash(out->str));
    put(file, out->str);
    browser_open(browser, file);
}

static json_t *parsed(const char *text) { // with ' for "
    json_t *document = json_loads(g_strdelimit(TEXT("%s", text), "'", '"'), 0, NULL);
    cr_assert(document);
    return arena_json(scratch_arena(), document);
}

static void go_to(Browser *browser, const char *tab) {
    g_autofree char *lower = g_ascii_strdown(tab, -1);
    browser_click(browser, TEXT("nav a[href='#%s']", lower));
    assert_shown(browser, "main h1", tab);
}

static void assert_text(Browser *browser, const char *selector, const char *expected) {
    const char *text = browser_text(browser, selector);
    cr_assert_str_eq(text, expected, "%s has \"%s\"", selector, text);
}

static void navigate_by_mouse(Browser *browser) {
    assert_text(browser, ".grid a[href$='ct_clear&kind=swap']", "n/a");
    browser_click(browser, ".grid a[href$='ct_clear&kind=add']");
    assert_shown(browser, "main h1", "ct_clear");
    assert_shown(browser, ".survivor", "TAC TAB TAA TAF");
    browser_click(browser, "main a[href^='#rule?']");
    assert_shown(browser, "main .facts", "It holds that");
    assert_shown(browser, ".formula", "ct_clear");
    cr_assert_str_eq(browser_evaluate(browser, "document.querySelectorAll('.chart').length"), "2");
    browser_evaluate(browser, "history.back()");
    assert_shown(browser, "main h1", "ct_clear");
    cr_assert_eq(strncmp(browser_evaluate(browser, "document.activeElement.hash"), "#rule?", 6), 0);
    go_to(browser, "Effort");
    assert_shown(browser, ".title", "too few rules to forecast from");
    go_to(browser, "Record");
    assert_shown(browser, "main table",
                 g_strchomp((char *)shell("sha256sum < " JUNCTION "/routes.csv | cut -c-64").out));
    assert_shown(browser, "main .facts", "Seed7");
}

static void navigate_by_keys(Browser *browser) {
    browser_press(browser, "1");
    assert_shown(browser, "main h1", "Coverage");
    browser_press(browser, "/");
    browser_type(browser, "ct_re");
    assert_text(browser, ".grid th a", "ct_reverse");
    assert_text(browser, ".subtotal th", "routes (1 of 3 columns)");
    const char *const keys[] = {"Tab", "Tab", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", "Enter"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        browser_press(browser, keys[i]);
    assert_shown(browser, "main h1:focus", "ct_reverse");
    assert_text(browser, ".chosen", "add");
    browser_press(browser, "3");
    assert_shown(browser, ".tally", "38 survivors listed, in 2 groups");
    browser_press(browser, "/");
    browser_press(browser, "2"); // no shortcut while typing
    browser_type(browser, "4aafe");
    assert_text(browser, ".tally", "1 survivor listed, in 1 group.");
    assert_text(browser, ".survivor ins", "TAF");
    browser_click(browser, ".survivor .more");
    assert_text(browser, ".details table td", "R23A(M)|P100|empty");
}

Test(html, the_views_are_reached_by_mouse_and_by_keys_and_all_are_printed) {
    Browser *browser = browser_start();
    open_report(browser, "mine " JUNCTION " --budget 0 --limit 0 --seed 7");
    navigate_by_mouse(browser);
    navigate_by_keys(browser);
    const char *paper = browser_print(browser);
    const json_t *document = wheeltap_json("mine " JUNCTION " --budget 0 --limit 0", 1);
    for (size_t i = 0; i < field_size(document, "survivors"); i++)
        assert_has(paper, field_text(field_item(document, "survivors", i), "id"));
    for (size_t i = 0; i < field_size(document, "rules"); i++)
        assert_has(paper, field_text(field_item(document, "rules", i), "formula"));
    assert_has(paper, "Exact ratings");
    assert_has(paper, field_text(field_item(document, "inputs", 0), "sha256"));
    browser_stop(browser);
}

static void export_and_import(Browser *browser) {
    browser_download(browser, "#export");
    const Result result = shell("wheeltap review --import wheeltap-verdicts.csv && rm wheeltap-verdicts.csv");
    cr_assert_eq(result.status, 0, "%s", result.err);
}

Test(html, verdicts_outlast_a_reload_and_are_imported_as_if_given_by_flags) {
    shell("cp -r " JUNCTION "/. .");
    Browser *browser = browser_start();
    open_report(browser, "mine --budget 0");
    go_to(browser, "Survivors");
    browser_click(browser, "[data-id=" GROUP "] [value=unsure]");
    assert_text(browser, "[data-id=" SURVIVOR "] .note", "unsure, as its group");
    browser_click(browser, "[data-id=" SURVIVOR "] [value=real-error]");
    browser_press(browser, "Tab");
    browser_press(browser, "Tab");
    browser_press(browser, "Tab");
    browser_type(browser, "=model-labelled, \"TAF\"; é");
    browser_reload(browser);
    cr_assert_eq(browser_warnings(browser), 1);
    assert_text(browser, "[aria-pressed=true]", "Unsure|Real error");
    export_and_import(browser);
    browser_reload(browser);
    cr_assert_eq(browser_warnings(browser), 1);
    wheeltap("review --budget 0 --verdicts flags --id " GROUP " --verdict unsure");
    wheeltap("review --budget 0 --verdicts flags --id " SURVIVOR
             " --verdict real-error --reason '=model-labelled, \"TAF\"; é'");
    cr_assert_str_eq(contents("wheeltap.verdicts"), contents("flags"));

    browser_click(browser, "[data-id=" GROUP "] [value=unsure]"); // withdraws it
    assert_shown(browser, ".export", "1 verdict not yet exported");
    export_and_import(browser);
    assert_lacks(contents("wheeltap.verdicts"), GROUP);
    open_report(browser, "mine --budget 0");
    assert_shown(browser, ".findings", "1 real error that no rule detects yet");
    go_to(browser, "Verdicts");
    assert_shown(browser, "main table", "=model-labelled, \"TAF\"; é");

    browser_evaluate(browser, "Storage.prototype.setItem = () => { throw new Error('refused'); }");
    go_to(browser, "Survivors");
    browser_click(browser, "[data-id=" GROUP "] [value=harmless]");
    assert_shown(browser, ".export", "does not keep them");
    export_and_import(browser);
    assert_has(contents("wheeltap.verdicts"), GROUP " harmless");
    browser_stop(browser);
}

static void assert_inert(Browser *browser) {
    assert_has(browser_print(browser), MARKUP);
    cr_assert_str_eq(browser_evaluate(browser, "`${document.scripts.length} ${window.ran}`"), "2 undefined");
}

static void check_markup_in_tables(Browser *browser) {
    put("t.csv", "Route,Tracks\n__proto__," MARKUP "\nR2,T2\n");
    put("t.rules", "rule " MARKUP "\n[it holds that] <img src=x> @RUN@\n[formal] dom(tracks) = Route\n"
                   "rule constructor\n[formal] 1 = 1\n");
    put("wheeltap.yaml",
        "rules: [t.rules]\nsubject: [t.csv]\ntypes: {Route: open, Track: open}\ntables:\n  t.csv:\n"
        "    key: Route\n    columns:\n      tracks: {header: Tracks, type: Track}\n");
    open_report(browser, "mine --budget 0");
    go_to(browser, "Rules");
    assert_shown(browser, "main tbody tr:last-child", "not run");
    browser_click(browser, "main td a");
    assert_shown(browser, "main h1", MARKUP);
    assert_shown(browser, "main .facts", "<img src=x> @RUN@");
    go_to(browser, "Survivors");
    assert_shown(browser, ".survivor del", MARKUP);
    assert_inert(browser);
}

static void check_markup_in_source(Browser *browser) {
    put("m.c", "// " MARKUP "\nint big(int a) {\n    return /* 𝒙 */ a > 9;\n}\n");
    put("t.c", "int big(int);\nint main(void) { return big(0) || !big(20); }\n");
    open_report(browser, SCORE_M);
    go_to(browser, "Source");
    assert_text(browser, "[data-line='1'] code", "// " MARKUP);
    assert_shown(browser, "[data-line='3'] .change pre", "return /* 𝒙 */ a > 9;|return /* 𝒙 */ a >= 9;");
    assert_lacks(browser_text(browser, "[data-line='3']"), "failed a test");
    browser_click(browser, "[data-line='3'] button");
    assert_shown(browser, "[data-line='3']", "Killed by ./t");
    go_to(browser, "Mutants");
    browser_click(browser, ".mutant a");
    assert_shown(browser, ".sought", "a > 9");
    assert_inert(browser);
}

Test(html, markup_in_a_cell_a_rule_or_a_source_stays_text) {
    Browser *browser = browser_start();
    check_markup_in_tables(browser);
    check_markup_in_source(browser);
    cr_assert_str_empty(browser_take_complaints(browser));
    cr_assert_str_eq(browser_evaluate(browser, "fetch('data:,x').then(() => 'fetched', () => 'refused')"),
                     "refused");
    assert_has(browser_take_complaints(browser), "Content Security Policy");
    browser_stop(browser);
}

static void check_percentages(Browser *browser) {
    static const double RATIOS[] = {0, 1e-9, 0.001, 0.29, 0.57, 0.96999, 0.97, 0.99999999999999, 1};
    g_autoptr(GString) out = g_string_new(NULL);
    g_auto(Page) page = page_new(&(View){0}, out);
    for (size_t i = 0; i < G_N_ELEMENTS(RATIOS); i++)
        cr_assert_str_eq(browser_evaluate(browser, TEXT("percent(%.17g)", RATIOS[i])),
                         page_percent(&page, RATIOS[i]));
}

// It has no rules, thresholds, seed or advice, like a run that an older version stored.
static void check_bare_run(Browser *browser) {
    const json_t *document =
        parsed("{'command': 'rate', 'columns': [{'name': 'a', 'path': 'SET>TC>OCC', 'read': true}, {'name': "
               "'b', 'read': false}],"
               "'not_run': [{'name': 'loose', 'unbound': ['flank']}], 'exact': ["
               "{'column': 'a', 'kind': 'add', 'mutants': 30, 'detected': 10, 'ratio': 0.333, 'rating': 'aa',"
               " 'estimated': 800, 'interval': [0.199, 0.511], 'by_rule': {'r': 10}},"
               "{'column': 'b', 'kind': 'add', 'mutants': 99, 'detected': 0, 'ratio': 0, 'rating': '-', "
               "'by_rule': {}}]}");
    const Total total = total_of(json_object_get(document, "exact"));
    open_document(browser, document);
    assert_shown(browser, ".tile",
                 TEXT("≈29.6%%≈%u of ≈%u", (unsigned)total.detected, (unsigned)total.mutants));
    assert_text(browser, ".grid a[href$='kind=add']", "aa ≈19–52%|- 0%");
    assert_text(browser, ".grid tr:not(.subtotal) > th[scope=row]", "a OCC|b no rule reads it");
    assert_text(browser, ".subtotal th", "SET › TC|Other columns");
    assert_text(browser, "nav a", "Coverage|Rules|Survivors|Record");
    go_to(browser, "Rules");
    assert_text(browser, "main td", "r|≈267|≈33.3%|||loose|n/a|n/a||not run ");
    assert_has(browser_print(browser), "Nothing defines flank");
}

static void check_histories(Browser *browser) {
    open_document(
        browser,
        parsed("{'command': 'rate', 'histories': [{'dataset': 'trip', 'from': 10, 'to': 19, 'signals': ["
               "{'name': 'door', 'input': true, 'numeric': false, 'spans': [[10, 10, 'open'], [11, 19, "
               "'shut']]},"
               "{'name': 'speed', 'input': false, 'numeric': true, 'spans': [[10, 10, '0'], [15, 19, "
               "'7.5']]}]}]}"));
    go_to(browser, "Histories");
    cr_assert_str_eq(
        browser_evaluate(browser, "[...document.querySelectorAll('.state')].map((s) => s.style.width)"),
        "['10%','90%']");
    cr_assert_str_eq(browser_evaluate(browser, "document.querySelector('.lane path').getAttribute('d')"),
                     "M0 92H100M500 8H1000");
    assert_text(browser, ".readout", "10|open|0");
    browser_evaluate(browser, "document.querySelector('[type=range]').focus()");
    browser_press(browser, "ArrowRight");
    assert_text(browser, ".readout", "11|shut|no value");
}

static void check_placeless_mutant(Browser *browser) {
    open_document(
        browser,
        parsed("{'command': 'score', 'total': {'mutants': 1, 'counted': 1, 'detected': 0, "
               "'survived': 1}, 'mutants': ["
               "{'id': 'm', 'fate': 'survived', 'operator': 'swap', 'unit': '', "
               "'description': 'swapped', 'place': null,"
               " 'edits': [{'column': 'next', 'key': 's0', 'before': ['a', 'b', 'c'], "
               "'after': ['b', 'a', 'c']}],"
               " 'killing_test': [{'input': 'a', 'output': 'b'}, {'input': {'go': '1', 'x': '0'},"
               " 'output': {'y': '0'}, 'decisive': ['go'], 'reset': true, 'failure': 'y is 1'}]}]}"));
    assert_text(browser, ".figure", "0%|1|0|0");
    go_to(browser, "Mutants");
    assert_text(browser, ".values", "a b a c ");
    browser_click(browser, "summary");
    assert_shown(browser, "details td", "1|a|b|2|After a reset: go=1|y is 1");
}

Test(html, figures_are_as_on_the_terminal_and_fields_may_be_missing) {
    Browser *browser = browser_start();
    check_bare_run(browser);
    check_percentages(browser);
    check_histories(browser);
    check_placeless_mutant(browser);
    browser_stop(browser);
}

Test(html, a_stored_run_gives_the_same_page) {
    const Result fresh = wheeltap("rate " EIGHT_ROUTES " --exact --format html --save a.run");
    assert_has(fresh.out, "\"diagnosis\":");
    cr_assert_str_eq(wheeltap("report a.run --format html").out, fresh.out);
    cr_assert_str_eq(wheeltap("rate " EIGHT_ROUTES " --exact --format html --jobs 1").out, fresh.out);
}
