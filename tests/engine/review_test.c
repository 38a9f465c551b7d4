#include "base/lock.h"
#include "tests/support/tables.h"

SUITE(review);

// In the junction: a track too many for R23A(M), its group of 26, and the other group, of 12.
#define SURVIVOR "s-24aafe24ab4e"
#define GROUP "g-ac7c9bbc393f"
#define OTHER_GROUP "g-b429ee12e2af"

static void copy_junction(void) {
    shell("cp -r " JUNCTION "/. .");
}

static void review(const char *arguments) {
    const Result result = wheeltap(TEXT("review --budget 0 %s", arguments));
    cr_assert_eq(result.status, 0, "%s", result.err);
}

static const json_t *mined(int status) {
    return wheeltap_json("mine --budget 0 --limit 0", status);
}

static const char *status_of(const json_t *document, const char *id) {
    return field_text(find_item(json_object_get(document, "verdicts"), "id", id), "status");
}

Test(review, a_real_error_is_open_until_a_rule_detects_it) {
    copy_junction();
    review("--id " SURVIVOR " --verdict real-error --reason 'TAF is not on this route'");
    cr_assert_str_eq(status_of(mined(1), SURVIVOR), "open");
    shell("printf 'rule no_extra_tracks\\n[formal] ct_clear <: l_path\\n' >> repaired.rules");
    const json_t *entry = field_item(mined(0), "verdicts", 0);
    cr_assert_str_eq(field_text(entry, "status"), "detected");
    assert_json(json_object_get(entry, "detected_by"), "['no_extra_tracks']");
    assert_has(wheeltap("rate --exact").out, "detected    " SURVIVOR " TAF is not on this route");
}

Test(review, harmless_survivors_leave_the_queue_and_are_rated_apart) {
    copy_junction();
    put("half.rules", "rule some\n[formal] TAB /: ct_clear[{`R12A(M)`, `R12B(M)`}] & l_path <: ct_clear\n");
    shell("cat half.rules >> repaired.rules");
    review("--id " SURVIVOR " --id " OTHER_GROUP " --verdict harmless");
    const json_t *document = mined(1);
    cr_assert_eq(field_size(document, "survivors"), 38 - 2 - 1 - 12);
    cr_assert_null(find_item(json_object_get(document, "survivors"), "id", SURVIVOR));
    const json_t *row =
        find_row(json_object_get(wheeltap_json("rate --exact", 0), "exact"), "ct_clear", "add");
    cr_assert(field_count(row, "mutants") == 38 && field_count(row, "harmless") == 13);
    cr_assert_str_eq(field_text(row, "rating"), "a");
    cr_assert_eq(field_number(json_object_get(row, "without_harmless"), "ratio"), 0.08);
    review("--id " GROUP " --verdict unsure");
    cr_assert_eq(field_size(mined(0), "survivors"), 23);
    review("--id " GROUP " --verdict none");
    mined(1);
}

Test(review, a_verdict_on_changed_data_is_kept_and_stale) {
    copy_junction();
    review("--id " SURVIVOR " --id " GROUP " --id " OTHER_GROUP " --verdict harmless");
    mined(0);
    const char *before = contents("wheeltap.verdicts");
    shell("sed -i 's/^R23A(M),P100,-,\"TAC/&, TAD/' routes.csv");
    const json_t *document = mined(1);
    cr_assert_str_eq(status_of(document, SURVIVOR), "stale");
    cr_assert_str_eq(status_of(document, GROUP), "stale");
    cr_assert_eq(field_count(find_item(json_object_get(document, "groups"), "id", GROUP), "harmless"), 0);
    cr_assert_str_eq(contents("wheeltap.verdicts"), before);
    shell("cp " JUNCTION "/routes.csv .");
    cr_assert_str_eq(status_of(mined(0), SURVIVOR), "current");
}

Test(review, a_harmless_group_that_grows_is_stale) {
    copy_junction();
    shell("printf 'rule some\\n[formal] TAB /: ct_clear[{`R12A(M)`}]\\n' >> repaired.rules");
    review("--id " GROUP " --verdict harmless");
    shell("cp " JUNCTION "/repaired.rules .");
    cr_assert_str_eq(status_of(mined(1), GROUP), "stale");
}

Test(review, nothing_in_the_file_is_lost) {
    copy_junction();
    review("--id " SURVIVOR " --verdict unsure --reason 'ask\nthe designer'");
    const char *strange = "# my note\n\n<<<<<<< HEAD\n\ns-ffff splendid\n  reason: by hand\n\ns-eeee "
                          "harmless\n  edit: {broken\n";
    put("wheeltap.verdicts", TEXT("%s  owner: desk 4\n\n%s", contents("wheeltap.verdicts"), strange));
    shell("sed -i 's/$/\\r/; 1s/^/\\xef\\xbb\\xbf/' wheeltap.verdicts");
    assert_has(wheeltap("mine --budget 0").err, "this entry is not understood");
    review("--id " SURVIVOR " --id " GROUP " --verdict real-error");
    const char *after = contents("wheeltap.verdicts");
    assert_has(after, strange);
    assert_has(after, SURVIVOR " real-error\n  reason: ask the designer\n");
    assert_has(after, "  owner: desk 4\n");
    assert_refused("review --budget 0 --id " OTHER_GROUP " --id s-000000000000 --verdict harmless",
                   "no survivor or group has the id");
    assert_refused("review --id " GROUP " --verdict fine", "real-error, harmless");
    cr_assert_str_eq(contents("wheeltap.verdicts"), after);
    put("wheeltap.verdicts", "# Wheeltap verdicts, format 2.\n");
    assert_refused("review --id " GROUP " --verdict harmless", "newer");
}

Test(review, two_verdicts_that_differ_count_as_none) {
    copy_junction();
    review("--id " GROUP " --id " OTHER_GROUP " --verdict harmless");
    shell("sed 's/" GROUP " harmless/" GROUP
          " real-error/' wheeltap.verdicts > x; cat x >> wheeltap.verdicts");
    assert_has(wheeltap("mine --budget 0").err, GROUP " has two verdicts that differ");
    cr_assert_eq(field_size(mined(1), "survivors"), 26);
}

Test(review, writers_take_turns_and_none_is_lost) {
    copy_junction();
    const json_t *document = wheeltap_json("mine --budget 0 --save mined.run", 1);
    const char *command = "";
    for (size_t i = 0; i < 16; i++)
        command = TEXT("%s wheeltap review --run mined.run --verdict unsure --id %s &", command,
                       field_text(field_item(document, "survivors", i), "id"));
    shell(TEXT("%s wait", command));
    cr_assert_eq(field_size(mined(1), "verdicts"), 16);
    cr_assert_not(g_file_test("wheeltap.verdicts.lock", G_FILE_TEST_EXISTS));
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    g_autoptr(Lock) lock = lock_take("wheeltap.verdicts", diagnostics);
    assert_refused("review --run mined.run --verdict unsure --id " GROUP, "another process is writing");
}

Test(review, a_dialogue_stores_each_verdict_as_it_is_given) {
    copy_junction();
    const Result result = shell("printf 'what\\nr\\nt\\nwrong track\\nn\\nh\\ng\\nonly restrictive\\nu\\n' | "
                                "wheeltap review --budget 0");
    assert_has(result.out, "Recorded 2 verdicts");
    assert_has(contents("wheeltap.verdicts"), SURVIVOR " real-error\n  reason: wrong track\n");
    assert_has(contents("wheeltap.verdicts"), GROUP " harmless\n  reason: only restrictive\n");
    cr_assert_eq(field_size(mined(1), "survivors"), 1 + 12);
}

Test(review, verdicts_come_back_from_a_sheet_whatever_has_happened_since) {
    copy_junction();
    review("--id " OTHER_GROUP " --verdict unsure");
    review("--export sheet.csv");
    assert_refused("review --export sheet.csv", "--force");
    review("--id " OTHER_GROUP " --verdict harmless --reason newer");
    shell("sed -i 's/^\"" SURVIVOR "\",\"\",\"\"/" SURVIVOR ",Real error,\"=1+1, twice\"/' sheet.csv");
    shell("printf 'rule no_extra_tracks\\n[formal] ct_clear <: l_path\\n' >> repaired.rules");
    review("--import sheet.csv");
    assert_has(contents("wheeltap.verdicts"), SURVIVOR " real-error\n  reason: =1+1, twice\n");
    assert_has(contents("wheeltap.verdicts"), OTHER_GROUP " harmless\n  reason: newer\n");
    cr_assert_str_eq(status_of(mined(0), SURVIVOR), "detected");
}

Test(review, a_bare_sheet_is_read_and_a_bad_one_changes_nothing) {
    copy_junction();
    put("sheet.csv", "Our review\nVerdict;ID\nharmless;" GROUP "\nfine;" SURVIVOR "\n");
    assert_refused("review --budget 0 --import sheet.csv", "sheet.csv:4:1: error: 'fine' is no verdict");
    put("sheet.csv", "Verdict;ID\nharmless;" GROUP "\nunsure;s-123\n");
    assert_refused("review --budget 0 --import sheet.csv", "sheet.csv:3:8: error: no survivor");
    cr_assert_not(g_file_test("wheeltap.verdicts", G_FILE_TEST_EXISTS));
    put("sheet.csv", "Verdict;ID\nharmless;" GROUP "\n");
    review("--import sheet.csv");
    cr_assert_eq(field_size(mined(1), "survivors"), 12);
}

Test(review, an_exported_workbook_is_read_back) {
    copy_junction();
    review("--export sheet.xlsx");
    const Result unchanged = wheeltap("review --budget 0 --import sheet.xlsx");
    assert_has(unchanged.out, "No verdict was changed");
    cr_assert_str_empty(unchanged.err);
    cr_assert_eq(
        shell("unzip -q sheet.xlsx -d parts && sed -i -E 's|<c r=\"B2\"[^>]*/>|<c r=\"B2\" t=\"inlineStr\">"
              "<is><t>harmless</t></is></c>|' parts/xl/worksheets/sheet1.xml")
            .status,
        0);
    zip_folder("parts", "filled.xlsx");
    review("--import filled.xlsx");
    cr_assert_str_eq(status_of(mined(1), GROUP), "current");
    cr_assert_eq(field_size(mined(1), "survivors"), 12);
}

Test(review, no_cell_of_a_sheet_starts_a_formula) {
    put("t.csv", "Route,@Tracks\n=R1(),+T1\n-R2,=T2\n");
    put("r.rules", "rule none\n[formal] btrue\n");
    review("--subject t.csv --rules r.rules --export sheet.csv");
    assert_has(contents("sheet.csv"), "\"'@Tracks\",\"'=R1()\",\"'+T1\"");
    cr_assert_not(g_regex_match_simple("(^|,)\"[=+@-]", contents("sheet.csv"), G_REGEX_MULTILINE, 0));
    review("--subject t.csv --rules r.rules --export sheet.xlsx");
    assert_has(shell("unzip -p sheet.xlsx xl/sharedStrings.xml").out, "<t>=R1()</t>");
    assert_lacks(shell("unzip -p sheet.xlsx xl/worksheets/sheet1.xml").out, "<f>");
}
