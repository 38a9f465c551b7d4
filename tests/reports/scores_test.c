#include "reports/scores/scores.h"
#include "tests/support/scores.h"

SUITE(scores);

#define SCHEMA_PACKAGE "mutation-testing-report-schema"

// It has mutants of most fates, some of several lines, and text that is not ASCII.
static void put_module(void) {
    put("m.c", "#define TWICE(x) ((x) + (x))\n"
               "int f(int a, int *out) {\n"
               "    /* é */ if (a & (1 | 2))\n"
               "        *out =\n"
               "            TWICE(a);\n"
               "    return a;\n"
               "}\n"
               "int idle(int a) { return -a; }\n");
    put("t.c", "int f(int, int *);\n"
               "int main(void) { int out = 0; f(4, 0); f(1, &out); return out != 2; }\n");
}

static const char *at_position(const char *text, const json_t *position) {
    for (uint64_t line = field_count(position, "line"); line > 1; line--)
        text = strchr(text, '\n') + 1;
    return g_utf8_offset_to_pointer(text, (long)field_count(position, "column") - 1);
}

Test(scores, mutants_applied_by_hand_behave_as_reported) {
    put_module();
    const json_t *report = arena_json(
        scratch_arena(), json_loads(wheeltap(SCORE_M " --budget 3 --format stryker").out, 0, NULL));
    const json_t *file = json_object_get(json_object_get(report, "files"), "m.c");
    const char *source = field_text(file, "source");
    cr_assert_str_eq(source, contents("m.c"));
    shell("cc -c t.c");
    for (size_t i = 0; i < field_size(file, "mutants"); i++) {
        const json_t *mutant = field_item(file, "mutants", i);
        const json_t *location = json_object_get(mutant, "location");
        put("m.c",
            TEXT("%.*s%s%s", (int)(at_position(source, json_object_get(location, "start")) - source), source,
                 field_text(mutant, "replacement"), at_position(source, json_object_get(location, "end"))));
        cr_assert_str_neq(contents("m.c"), source);
        const int status = shell("cc -o t t.o m.c || exit 99; ./t").status;
        cr_assert_neq(status, 99, "%s", compact(mutant));
        cr_assert_eq(status != 0, field_is(mutant, "status", "Killed"), "%s", compact(mutant));
    }
    const char *const statuses[] = {"Killed", "Survived", "NoCoverage", "Ignored"};
    for (size_t i = 0; i < G_N_ELEMENTS(statuses); i++)
        cr_assert(find_item(json_object_get(file, "mutants"), "status", statuses[i]), "%s", statuses[i]);
    assert_has(field_text(find_item(json_object_get(file, "mutants"), "status", "Ignored"), "statusReason"),
               "identical object code");
    cr_assert(find_item(json_object_get(file, "mutants"), "mutatorName", "compound"));
}

Test(scores, the_stryker_report_fits_the_published_schema) {
    if (shell("npm pack --prefer-offline --fetch-retries 0 --fetch-timeout 20000 " SCHEMA_PACKAGE
              "@3.9.0 && tar xf *.tgz")
            .status)
        cr_skip_test("npm cannot fetch " SCHEMA_PACKAGE);
    put_module();
    put("validate.py", "import json, sys, jsonschema\n"
                       "jsonschema.validate(json.load(sys.stdin), json.load(open('package/src/" SCHEMA_PACKAGE
                       ".json')))\n");
    cr_assert_eq(wheeltap(SCORE_M " --format stryker >report.json").status, 0);
    const Result result = shell("/usr/bin/python3 validate.py <report.json");
    cr_assert_eq(result.status, 0, "%s", result.err);
    cr_assert_neq(shell("sed s/NoCoverage/Other/ report.json | /usr/bin/python3 validate.py").status, 0);
}

Test(scores, a_stored_run_renders_again_in_every_format) {
    put_module();
    const Result text = wheeltap(SCORE_M " --save run.wt --min-score 99.5");
    cr_assert_eq(text.status, 1);
    assert_has(text.out, "m.c:8:26: replaced - with + (idle; no test reaches it)\n"
                         "  - int idle(int a) { return -a; }\n"
                         "  + int idle(int a) { return +a; }\n");
    assert_has(text.out, "macro body: m.c:1:9");
    assert_has(text.out, "below the 99.5%");
    cr_assert_str_eq(wheeltap("report run.wt").out, text.out);
    assert_has(wheeltap("report run.wt --format csv").out, "\"replaced - with +\",\"unreached\",0\r\n");
    const json_t *total = json_object_get(wheeltap_json("report run.wt", 0), "total");
    const json_t *sarif =
        arena_json(scratch_arena(), json_loads(wheeltap("report run.wt --format sarif").out, 0, NULL));
    const json_t *results = json_object_get(field_item(sarif, "runs", 0), "results");
    cr_assert_eq(json_array_size(results), field_count(total, "counted") - field_count(total, "detected"));
    assert_json(json_object_get(field_item(find_item(results, "ruleId", "unreached"), "locations", 0),
                                "physicalLocation"),
                "{'artifactLocation':{'uri':'m.c'},'region':{'startLine':8,'startColumn':26,'endLine':8,'"
                "endColumn':27}}");
}

Test(scores, a_score_that_equals_the_minimum_meets_it) {
    put("m.c", "int f(int a) { return -a; }\nint g(int a) { return -a; }\n");
    put("t.c", "int f(int);\nint main(void) { return f(1) != -1; }\n");
    cr_assert_eq(wheeltap(SCORE_M " --min-score 50%").status, 0);
    cr_assert_eq(wheeltap(SCORE_M " --min-score 50.01").status, 1);
}

Test(scores, a_survivor_of_a_table_shows_its_cells_and_its_killing_test) {
    g_autoptr(GString) out = g_string_new(NULL);
    const json_t *document = arena_json(
        scratch_arena(),
        json_loads(
            "{\"mutants\": [{\"fate\": \"survived\", \"unit\": \"clear\", \"description\": \"removed T1\", "
            "\"place\": null,"
            " \"edits\": [{\"column\": \"clear\", \"key\": \"R1\", \"before\": [\"T1\"], \"after\": []}],"
            " \"killing_test\": [{\"input\": {\"set\": \"1\", \"other\": \"0\"}, \"decisive\": [\"set\"],"
            " \"output\": {\"signal\": \"0\"}, \"failure\": \"signal is 1, expected 0\"}]}]}",
            0, NULL));
    text_score(document, &(View){.width = 100}, out);
    assert_has(out->str, "removed T1 (clear)\n  - clear(R1): T1\n  + clear(R1): -\n  This test kills it:\n   "
                         " 1. set=1\n    Then signal is 1, expected 0.\n");
}
