#include "tests/support/tables.h"

SUITE(pack);

#define BOUND_EIGHT " --rules pack:routes --rules " EIGHT_ROUTES "/pack.rules"
#define BOUND_CARLISLE "--rules pack:routes --rules " ROOT "/examples/carlisle/pack.rules " CARLISLE_DATA

// "rule=violations " for each rule that has any.
static const char *broken(const char *arguments, int status) {
    const json_t *document = wheeltap_json(TEXT("check %s", arguments), status);
    const char *text = "";
    for (size_t i = 0; i < field_size(document, "rules"); i++) {
        const json_t *rule = field_item(document, "rules", i);
        if (field_count(rule, "violations"))
            text =
                TEXT("%s%s=%u ", text, field_text(rule, "name"), (unsigned)field_count(rule, "violations"));
    }
    return text;
}

Test(pack, each_rule_has_its_prose_report_and_contract) {
    const GPtrArray *rules = open_workspace(EIGHT_ROUTES " --rules pack:routes", NEED_RULES)->book->rules;
    cr_assert_eq(rules->len, 21);
    for (guint i = 0; i < rules->len; i++) {
        const RuleText *rule = rules->pdata[i];
        cr_expect(rule->scope && rule->claim && rule->report->len && rule->contracts->len, "%s", rule->name);
        assert_has(contents(ROOT "/docs/pack.md"), TEXT("`%s`", rule->name));
    }
    cr_assert_str_eq(wheeltap("show pack:routes").out, contents(ROOT "/rules/packs/routes.rules"));
    assert_refused("check " JUNCTION " --rules pack:trams", "the program has pack:routes");
}

Test(pack, rules_without_their_words_are_listed_as_not_run) {
    put("t.csv", "Route,Path,Foes\nR1,T1,R2\nR2,T1,R1\n");
    put("wheeltap.yaml", "subject: [t.csv]\nrules: [pack:routes]\ndefine: {route_conflicts: Foes}\n");
    const char *const commands[] = {"check", "rate --exact", "mine --budget 0"};
    for (int i = 0; i < 3; i++) {
        const json_t *document = wheeltap_json(commands[i], i == 2);
        cr_assert_eq(field_size(document, "not_run"), 20);
        assert_json(find_item(json_object_get(document, "not_run"), "name", "conflicts_complete"),
                    "{'name':'conflicts_complete','unbound':['route_path']}");
        cr_assert(g_regex_match_simple("Not run.*conflicts_complete +route_path\n", wheeltap(commands[i]).out,
                                       G_REGEX_DOTALL, 0));
    }
    cr_assert_eq(field_size(wheeltap_json("check", 0), "rules"), 1);
    assert_has(wheeltap("check --subject t.csv --rules pack:routes").out, "No rule was run.");
    put("wheeltap.yaml", "subject: [t.csv]\nrules: [pack:routes]\ndefine: {route_conflicts: Fose}\n");
    assert_refused("check", "wheeltap.yaml:3:27: error:");
}

Test(pack, each_slip_in_the_eight_routes_breaks_the_rule_for_it) {
    cr_assert_str_empty(broken(EIGHT_ROUTES BOUND_EIGHT, 0));
    const char *const slips[][2] = {
        {"/^1,/s/t10;t11;t12/t10;t12;t11/", "path_connected=1 "},
        {"/^3,/s/mb12,mb11/mb13,mb11/", "entry_signal=1 "},
        {"/^1,/s/mb13/mb21/", "exit_signal=1 "},
        {"/^3,/s/,t11,-/,-,-/", "path_points_normal=1 "},
        {"/^7,/s/,-,t11/,-,t11;t13/", "no_other_points_reverse=1 "},
        {"/^1,/s/,t11,t13/,t11,-/", "flank_points_reverse=1 "},
        {"/^6,/s/mb10;//", "flank_points_normal=1 protecting_signals=1 "},
        {"/^4,/s/mb15;/mb11;mb15;/", "no_other_signals=1 "},
        {"/^1,/s/;4;/;/", "conflicts_symmetric=1 conflicts_over_points=1 "},
        {"/^3,/s/;6;/;/; /^6,/s/;3;/;/", "conflicts_over_signals=2 "},
        {"/^1,/s/$/;8/; /^8,/s/$/;1/", "conflicts_minimal=2 "},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        shell(TEXT("cp " EIGHT_ROUTES "/* . && sed -i '%s' routes.csv", slips[i][0]));
        assert_has(broken(BOUND_EIGHT, 1), slips[i][1]);
    }
}

Test(pack, the_manual_gives_the_ratings) {
    const Result eight = wheeltap("rate --exact --verify-all " EIGHT_ROUTES BOUND_EIGHT);
    assert_has(eight.out, "944 of 944");
    cr_assert_eq(eight.status, 0);
    assert_lacks(eight.out, "promises");
    NEEDS_SHARED();
    cr_assert_str_eq(broken(BOUND_CARLISLE, 1), "flank_points_normal=214 flank_points_reverse=73 ");
    assert_prints_blocks(TEXT("%s%s", eight.out, wheeltap("rate --exact " BOUND_CARLISLE).out),
                         contents(ROOT "/docs/pack.md"));
}

Test(pack, swtbahn_has_exactly_its_known_faults) {
    NEEDS_SHARED();
    put("words.rules", "define route_path == path\ndefine route_conflicts == conflicts\n");
    const char *arguments = "--rules pack:routes --rules words.rules --subject " SHARED "/data/swtbahn";
    cr_assert_eq(
        field_size(wheeltap_json(TEXT("check %s/lite/interlocking_table.yml", arguments), 0), "rules"), 3);
    cr_assert_str_eq(broken(TEXT("%s/full/interlocking_table.yml", arguments), 1),
                     "conflicts_symmetric=286 conflicts_complete=310 ");
}
