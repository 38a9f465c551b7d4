#include "tests/support/support.h"

SUITE(table);

static const json_t *columns_of(const char *arguments) {
    return json_object_get(wheeltap_json(TEXT("show %s", arguments), 0), "columns");
}

Test(table, loads_without_a_declaration) {
    put("t.csv", "Route,Points normal,Speed,Main\nR1,\"P2, P1\",40,true\nR2,-,60,false\n");
    const json_t *columns = columns_of("t.csv");
    assert_json(json_object_get(json_array_get(columns, 0), "cells"), "{'R1':['P2','P1']}");
    cr_assert_str_eq(field_text(json_array_get(columns, 0), "identifier"), "Points_normal");
    cr_assert_str_eq(field_text(json_array_get(columns, 1), "type"), "POW(Route*INTEGER)");
    cr_assert_str_eq(field_text(json_array_get(columns, 2), "type"), "POW(Route*BOOL)");
}

Test(table, however_it_was_saved_it_reads_the_same) {
    put("t.csv", "Route,Tracks\nRé,\"T1, T2\"\nR2,T2\n");
    const char *clean = compact(columns_of("t.csv"));
    const char *const saved[] = {
        "\xef\xbb\xbfRoute,Tracks\r\nRé,\"T1, T2\"\r\nR2,T2\r\n",
        "Route;Tracks\rRé;T1, T2\rR2;T2",
        "Route\tTracks\n\nR\xe9\tT1;T2\n\t\nR2\tT2\n",
        "sep=|\n Route | Tracks \nRé\u00a0|T1,\u200bT2\nR2|T2\n",
        "Route,Tracks,\nRé,\"T1\nT2\",\nR2,T2,\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(saved); i++) {
        put("t.csv", saved[i]);
        cr_expect_str_eq(compact(columns_of("t.csv")), clean, "way %zu", i);
    }
}

Test(table, a_name_of_two_types_is_an_error_at_the_cell) {
    put("t.csv", "Route,Entry\nR1,S1\nR2,R1\n");
    put("wheeltap.yaml", "subject: [t.csv]\ntypes: {Route: open, Signal: open}\ntables: {t.csv: {key: Route, "
                         "columns: {Entry: Signal}}}\n");
    assert_refused("show", "t.csv:3:4: error: 'R1'");
}

Test(table, decimals_are_exact_and_keep_their_spelling) {
    put("t.csv", "Track,Length\nT1,0.10\nT2,0.2\n");
    assert_json(json_object_get(json_array_get(columns_of("t.csv"), 0), "cells"),
                "{'T1':['0.10'],'T2':['0.2']}");
    cr_assert_str_eq(wheeltap("eval 'Length(T1) + Length(T2)' --subject t.csv").out, "0.30\n");
    put("t.csv", "Track,Length,Most,Fine\nT1,99.5,100,0.25\n");
    const char *const truths[] = {
        "Length(T1) <= Most(T1)",    "Length(T1) : 99..100", "Length(T1) + Fine(T1) = 99.75",
        "T1 |-> 100 /: Length",      "2 * Length(T1) = 199", "Most(T1) / Fine(T1) = 400",
        "max(ran(Length)) > 99",     "Length(T1) < 99.51",   "SIGMA(t).(t : Track | Length(t)) = 99.5",
        "Length : Track --> NATURAL"};
    for (size_t i = 0; i < G_N_ELEMENTS(truths); i++)
        cr_expect_str_eq(wheeltap(TEXT("eval '%s' --subject t.csv", truths[i])).out, "TRUE\n", "%s",
                         truths[i]);
    assert_refused("eval 'Length = Most' --subject t.csv", "DECIMAL1");
}

Test(table, a_column_whose_order_a_rule_reads_is_a_list) {
    put("t.csv", "Route,Path,Clear\nR1,\"T2, T1\",\"T2, T1\"\n");
    put("r.rules", "rule starts\n[formal] first(listed(Path, R1)) = T2\n");
    const json_t *rows =
        json_object_get(wheeltap_json("rate --exact --subject t.csv --rules r.rules", 0), "exact");
    cr_assert_eq(field_count(find_row(rows, "Path", "swap"), "detected"), 1);
    cr_assert_null(find_row(rows, "Clear", "swap"));
}

static void refused(const char *project, const char *table, const char *message) {
    put("wheeltap.yaml", project);
    put("t.csv", table);
    assert_refused("show", message);
}

Test(table, bad_input_is_refused_with_its_place) {
    const char *plain = "subject: [t.csv]\n";
    refused(plain, "Route,A\nR1,\"open\n", "t.csv:2:4: error:");
    refused(plain, "Route,A\nR1,x,y\n", "t.csv:2:6: error:");
    refused(plain, "Route,A,A\nR1,x,y\n", "t.csv:1:9: error:");
    refused(plain, "Route,A\n,x\n", "t.csv:2:1: error:");
    refused(plain, "", "t.csv");
    refused("subjcet: [t.csv]\n", "", "did you mean 'subject'?");
    refused("subject: [t.csv\n", "", "wheeltap.yaml:");
    refused("subject: [gone.csv]\n", "", "wheeltap.yaml:1:11: error:");
    refused("subject: [t.csv]\nthresholds: [0.5, 0.4, 0.7, 0.9]\n", "", "wheeltap.yaml:2:");
    refused("subject: [t.csv]\ntypes: {P: [p1]}\ntables: {t.csv: {columns: {A: P}}}\n", "Route,A\nR1,p2\n",
            "t.csv:2:4: error:");
    refused("subject: [t.csv]\ntables: {t.csv: {columns: {A: {cell: one}}}}\n", "Route,A\nR1,\"x,y\"\nR1,z\n",
            "t.csv:3:1: error:");
    refused("subject: [t.csv]\ntables: {t.csv: {columns: {Trakcs: {cell: list}}}}\n", "Route,Tracks\nR1,x\n",
            "did you mean 'Tracks'?");
}

Test(table, the_rules_settle_a_type_that_the_data_leaves_open) {
    put("t.csv", "Route,next,normal,reverse,flank,first\n1,2,P1,P2,-,T1\n2,1,P3,P4,-,T2\n");
    put("r.rules", "rule a\n[formal] !r.(r : Route => r /: next[{r}] & first(r) /= T1 or r = 1)\nrule "
                   "b\n[formal] normal /\\ reverse = {}\n"
                   "rule c\n[formal] flank /\\ normal = {}\n");
    const char *err = wheeltap("check --subject t.csv --rules r.rules").err;
    assert_has(err, "t.csv:1:7: warning: 'next' is read as having the type 'Route'");
    assert_has(err, "'reverse' is read as having the same type as 'normal'");
    const json_t *rows =
        json_object_get(wheeltap_json("rate --exact --subject t.csv --rules r.rules", 0), "exact");
    cr_assert_eq(field_count(find_row(rows, "flank", "insert"), "mutants"), 8);
    cr_assert_eq(field_count(find_row(rows, "flank", "insert"), "detected"), 2);
    cr_assert_eq(field_count(find_row(rows, "next", "replace"), "mutants"), 2);
}
