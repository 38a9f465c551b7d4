#include "tests/support/tables.h"

SUITE(init);

Test(init, the_project_declares_what_was_guessed) {
    put("data/my routes.csv", "Ashby: routes\n\nid;src;dst;path;points;conflicts;km\n1;mb1;mb2;t1 "
                              "t2;t1:p;2;1,5\n2;mb1;mb3;t1 t3;t1:m;1;2,25\n;;;t4;;;\n");
    shell("mkdir project");
    assert_json(json_object_get(wheeltap_json("init 'data/my routes.csv' --output project", 0), "defines"),
                "{'route_conflicts':'conflicts','route_path':'path','route_normal':'points_p','route_reverse'"
                ":'points_m','route_entry':'src','route_exit':'dst'}");
    assert_has(contents("project/wheeltap.yaml"), "subject: [../data/my routes.csv]");
    assert_has(contents("project/wheeltap.yaml"), "header: 3  # guessed");
    assert_shown("project", "src{'1':['mb1'],'2':['mb1']} dst{'1':['mb2'],'2':['mb3']} "
                            "path{'1':['t1','t2'],'2':['t1','t3','t4']} "
                            "points_p{'1':['t1']} points_m{'2':['t1']} conflicts{'1':['2'],'2':['1']} "
                            "km{'1':['1.5'],'2':['2.25']}");
    const Result checked = wheeltap("check project");
    assert_has(checked.out, "No violations in 6 rules");
    cr_assert_str_empty(checked.err);
}

Test(init, nothing_is_overwritten_and_a_bad_file_leaves_nothing) {
    assert_refused("init", "needs a file");
    put("t.csv", "Route,A\nR1,\"open\n");
    assert_refused("init t.csv", "t.csv:2:4: error:");
    cr_assert_not(g_file_test("wheeltap.yaml", G_FILE_TEST_EXISTS));
    put("wheeltap.yaml", "mine");
    assert_refused("init " JUNCTION "/routes.csv", "never overwrites");
    cr_assert_str_eq(contents("wheeltap.yaml"), "mine");
}

Test(init, given_rules_rate_the_same_through_the_project) {
    put("t.csv", "Route,Path,Next\n1,\"T2, T1\",2\n2,T1,1\n");
    put("r.rules", "rule a\n[formal] first(listed(Path, 1)) = T2 & Next = Next~\n");
    wheeltap_json("init t.csv --rules r.rules", 0);
    assert_lacks(contents("wheeltap.yaml"), "pack:");
    assert_json(
        json_object_get(wheeltap_json("rate --exact", 0), "exact"),
        compact(json_object_get(wheeltap_json("rate --exact --subject t.csv --rules r.rules", 0), "exact")));
}

Test(init, the_tutorial_prints_what_it_says) {
    const char *page = contents(ROOT "/docs/tutorial.md");
    g_auto(GStrv) parts = g_strsplit(page, "```", -1);
    const char *script = "cp -r " ROOT "/examples .\n";
    for (guint i = 1; i < g_strv_length(parts); i += 2)
        if (g_str_has_prefix(parts[i], "sh\n"))
            script = TEXT("%s%s", script, parts[i] + strlen("sh\n"));
    const Result result = shell(script);
    cr_assert_str_empty(result.err);
    assert_prints_blocks(result.out, page);
}
