// Delimited text as people keep and save it.
#include "tests/support/tables.h"

SUITE(saved);

static const char CLEAN[] = "Entry{'R1':['S1'],'R2':['S2']} Tracks{'R1':['T1','T2'],'R2':['T2']}";

Test(saved, titles_notes_markup_and_layout_change_nothing) {
    const char *const ways[] = {
        "Control table of Ashby\n\nRoute,Entry,Tracks\nR1,S1,\"T1, T2\"\nR2,S2,T2\n",
        "Station:;Ashby\nIssue:;3\n;;\nRoute;Entry;Tracks\nR1;S1;T1,T2\n;;\nR2;S2;T2\n\nChecked by me;;\n",
        "Route|Entry|Tracks\nR1|S1|T1 T2\nRoute|Entry|Tracks\nR2|S2|T2\n",
        "Route,Entry,Tracks\nR1,<p><span>S1</span></p>,T1<br/>T2\nR2,S2&nbsp;,T2\n",
        "Route,Entry,Tracks\nR1,S1,T1\n,,T2\nR2,S2,T2\n",
        "Route,Entry,Tracks\nR1,S1,T1\nR2,S2,T2\nR1,S1,T2\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        put("t.csv", ways[i]);
        cr_expect_str_eq(shown("t.csv"), CLEAN, "way %zu gives %s", i, shown("t.csv"));
    }
}

Test(saved, any_encoding_gives_the_same_names) {
    put("clean.csv", "Route,Tracks\nŘ1,Žďár\n");
    const char *const expected = "Tracks{'Ř1':['Žďár']}";
    shell("iconv -f UTF-8 -t UTF-16 clean.csv > a.csv; "
          "iconv -f UTF-8 -t UTF-16BE clean.csv > b.csv; "
          "iconv -f UTF-8 -t CP1250 clean.csv > c.csv");
    assert_shown("a.csv", expected);
    assert_shown("b.csv", expected);
    assert_has(wheeltap("show c.csv").err, "c.csv:2:1: warning: the file is not UTF-8");
    put_project("c.csv", "c.csv: {encoding: CP1250}");
    assert_shown("", expected);
    cr_assert_str_empty(wheeltap("show").err);
    put("t.csv", "Route,Tracks\nR\u030C1,Z\u030Cďa\u0301r\n");
    assert_shown("t.csv", expected);
}

Test(saved, rules_and_machines_may_be_in_any_encoding_too) {
    put("m", "MACHINE m\r\nSETS T = {té, u}\r\nCONSTANTS c\r\nPROPERTIES c = {té}\r\nEND\r\n");
    put("r", "rule a\r[formal] te\u0301 ∉ c\r");
    shell("iconv -f UTF-8 -t CP1252 m > m.mch; iconv -f UTF-8 -t UTF-16 r > r.rules");
    cr_assert_eq(
        field_count(field_item(wheeltap_json("check --subject m.mch --rules r.rules", 1), "rules", 0),
                    "violations"),
        1);
}

Test(saved, a_header_of_several_rows_gives_paths) {
    put("t.csv", "ROUTE,ROUTE SETTING,,\n,TRACK CIRCUITS,,POINTS\n,OCC,CLEAR,\nR1,T1,T2,P1\nR2,T2,T3,P2\n");
    assert_shown("t.csv", "ROUTE SETTING>TRACK CIRCUITS>OCC{'R1':['T1'],'R2':['T2']} ROUTE SETTING>TRACK "
                          "CIRCUITS>CLEAR{'R1':['T2'],'R2':['T3']} "
                          "ROUTE SETTING>POINTS{'R1':['P1'],'R2':['P2']}");
    assert_has(wheeltap("show t.csv").err, "declare 'header: 1..3'");
    cr_assert_str_eq(wheeltap("eval '`TRACK CIRCUITS>OCC`(R2) = CLEAR(R1)' --subject t.csv").out, "TRUE\n");
    put_project("t.csv", "t.csv: {header: 1..3}");
    cr_assert_str_empty(wheeltap("show").err);
}

Test(saved, a_comma_between_digits_is_settled_by_a_setting) {
    put("t.csv", "Track;Length\nT1;12,5\nT2;7,25\n");
    assert_shown("t.csv", "Length{'T1':['12.5'],'T2':['7.25']}");
    assert_has(wheeltap("show t.csv").err,
               "t.csv:2:4: warning: '12,5' is read as one number; declare 'decimals'");
    put_project("t.csv", "t.csv: {columns: {Length: {separator: ','}}}");
    assert_shown("", "Length{'T1':['12','5'],'T2':['7','25']}");
    put("t.csv", "Route;Conflicts\n1;2,3\n2;1\n3;1\n");
    assert_shown("t.csv", "Conflicts{'1':['2','3'],'2':['1'],'3':['1']}");
}

Test(saved, spaces_and_delimiters_that_could_be_either_earn_a_warning) {
    put("t.csv", "Route,Tracks,Points\nR1,TAB TAC,P1 (N) P2 (R)\n");
    assert_shown("t.csv", "Tracks{'R1':['TAB TAC']} Points{'R1':['P1 (N)','P2 (R)']}");
    assert_has(wheeltap("show t.csv").err, "'TAB TAC' is read as one name; declare 'separator: space'");
    put_project("t.csv", "t.csv: {columns: {Tracks: {separator: space}}}");
    assert_has(shown(""), "Tracks{'R1':['TAB','TAC']}");
    put("t.csv", "Route;Tracks, clear\nR1;T1,T2\n");
    assert_shown("t.csv", "Tracks, clear{'R1':['T1','T2']}");
    assert_has(wheeltap("show t.csv").err, "declare the 'delimiter'");
}

Test(saved, compound_items_are_split_and_none_is_lost) {
    put("t.csv", "id,points\nR1,t11:p;t13:m\nR2,t11:m\n");
    put_project("t.csv", "t.csv: {columns: {plus: {header: points, pattern: '{}:p'}, minus: {header: points, "
                         "pattern: '{}:m'}}}");
    assert_shown("", "plus{'R1':['t11']} minus{'R1':['t13'],'R2':['t11']}");
    put("t.csv", "id,points\nR1,t11:p;t13:x\n");
    assert_refused("show", "t.csv:2:10: error: no column's 'pattern' or 'where' takes 't13:x'");
    put("t.csv", "Route,Point,Lie\nR1,P1,N\nR1,P2,R\nR2,P1,R\n");
    put_project("t.csv", "t.csv: {merge: true, columns: {n: {header: Point, where: {Lie: N}}, r: {header: "
                         "Point, where: {Lie: R}}}}");
    assert_shown("", "n{'R1':['P1']} r{'R1':['P2'],'R2':['P1']}");
}

Test(saved, the_parts_of_a_key_are_not_mutated) {
    put("t.csv", "From,To,Track\nS1,S3,T1\nS1,S5,T2\n");
    put_project("t.csv", "t.csv: {key: [From, To]}");
    assert_has(shown(""), "Track{'S1/S3':['T1'],'S1/S5':['T2']}");
    put("r.rules", "rule a\n[formal] btrue\n");
    const json_t *rows = json_object_get(wheeltap_json("rate --exact --rules r.rules", 0), "exact");
    cr_assert_eq(field_count(find_row(rows, "Track", "replace"), "mutants"), 2);
    cr_assert_null(find_row(rows, "From", "replace"));
}

Test(saved, nothing_is_merged_or_dropped_without_a_word) {
    put("t.csv", "Route,Tracks\nR1,TA\nR2,Ta\n");
    assert_shown("t.csv", "Tracks{'R1':['TA'],'R2':['Ta']}");
    assert_has(wheeltap("show t.csv").err, "t.csv:3:4: warning: 'Ta' and 'TA' differ only by case");
    put_project("t.csv", "t.csv: {last: 2}");
    assert_has(wheeltap("show").err, "t.csv:3:1: warning: this is left out, as it follows the 'last' row");
    put("t.csv", "Route,Tracks\nR1,T1\n,T2\n");
    put_project("t.csv", "t.csv: {continued: false}");
    assert_refused("show", "t.csv:3:1: error: this row has no 'Route'");
}

Test(saved, apply_writes_compound_items_back) {
    put("t.csv", "Points of Ashby\n\nid,points\nR1,t11:p;t13:m\nR2,t11:m;t13:p\n");
    put_project("t.csv", "t.csv: {columns: {plus: {header: points, pattern: '{}:p'}, minus: {header: points, "
                         "pattern: '{}:m'}}}");
    put("r.rules", "rule a\n[formal] plus = {R1 |-> t11, R2 |-> t13} & minus <: {R1 |-> t13, R2 |-> t11} & "
                   "R2 : dom(minus)\n");
    const json_t *survivor = field_item(wheeltap_json("mine --budget 0 --rules r.rules", 1), "survivors", 0);
    wheeltap_json(TEXT("apply %s --budget 0 --rules r.rules --output copy", field_text(survivor, "id")), 0);
    cr_assert_str_eq(contents("copy/t.csv"), "Points of Ashby\n\nid,points\nR1,t11:p\nR2,t11:m;t13:p\n");
}
