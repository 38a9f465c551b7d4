#include "tests/support/support.h"

SUITE(machine);

static const json_t *column_of(const char *properties, const char *name) {
    put("m.mch",
        TEXT("MACHINE m\nSETS R = {r1, r2, r3}; T = {t1, t2}\nDEFINITIONS both(x) == {x |-> t1, x |-> t2}\n"
             "CONSTANTS c\nPROPERTIES\n%s\nEND\n",
             properties));
    return find_item(json_object_get(wheeltap_json("show m.mch", 0), "columns"), "name", name);
}

#define CELLS(properties) json_object_get(column_of((properties), "c"), "cells")
#define KIND(properties) json_object_get(column_of((properties), "c"), "kind")

Test(machine, a_constant_is_a_column_whatever_its_shape) {
    assert_json(CELLS("c = {r1 |-> t2, (r1, t1), r3 |-> t1}"), "{'r1':['t2','t1'],'r3':['t1']}");
    assert_json(CELLS("c = {r1 |-> {t1, t2}, r2 |-> {}}"), "{'r1':['t1','t2']}");
    assert_json(CELLS("c = {r1 |-> [t2, t1, t2]}"), "{'r1':['t2','t1','t2']}");
    assert_json(CELLS("c = {r1 |-> -4, r2 |-> 7}"), "{'r1':['-4'],'r2':['7']}");
    assert_json(CELLS("c = {(r1 |-> t1) |-> TRUE}"), "{'(r1 |-> t1)':['TRUE']}");
    assert_json(CELLS("c = both(r2)"), "{'r2':['t1','t2']}");
    assert_json(CELLS("c = {r1 |-> \"main line\"}"), "{'r1':['main line']}");
}

Test(machine, a_literal_may_be_a_union_of_products_and_ranges) {
    assert_json(CELLS("c = {r1} * T \\/ {r2 |-> t2} \\/ {r1 |-> t1}"), "{'r1':['t1','t2'],'r2':['t2']}");
    assert_json(CELLS("c = {r1} * (2..3) \\/ {r2} * (3..2)"), "{'r1':['2','3']}");
    put("m.mch",
        "MACHINE m SETS R = {route1} CONSTANTS c PROPERTIES c : R <-> R & c = {route1 |-> route2} END");
    assert_refused("show m.mch", "route2");
}

Test(machine, a_kind_is_declared_and_never_guessed) {
    assert_json(KIND("c = {r1 |-> t1}"), "[]");
    assert_json(KIND("c : R +-> T & c = {r1 |-> t1}"), "['functional']");
    assert_json(KIND("c = {r1 |-> t1, r2 |-> t2} & c : R >+> T"), "['functional','injective']");
    assert_json(KIND("c : R -->> T & c = {r1 |-> t1, r2 |-> t2, r3 |-> t2}"),
                "['functional','total','surjective']");
    assert_json(KIND("c : R +-> iseq(T) & c = {r1 |-> [t1]}"), "['no-repeats']");
}

Test(machine, other_conjuncts_and_assertions_are_rules) {
    put("m.mch", "MACHINE m\nSETS R = {r1, r2}\nCONSTANTS c, d\nPROPERTIES c : R <-> R & c = {r1 |-> r2} &\n"
                 "d = c~ & /*@label mutual */ c = d\nASSERTIONS card(c) = 1; r1 : dom(d)\nEND\n");
    const json_t *rules = json_object_get(wheeltap_json("check --subject m.mch", 1), "rules");
    cr_assert_eq(json_array_size(rules), 3);
    cr_assert_eq(field_count(find_item(rules, "name", "mutual"), "violations"), 1);
    cr_assert_eq(field_count(json_array_get(rules, 1), "violations"), 0);
    cr_assert_eq(field_count(json_array_get(rules, 2), "violations"), 1);
}

Test(machine, a_derived_constant_follows_mutants_and_has_none_itself) {
    put("m.mch", "MACHINE m\nSETS R = {r1, r2}\nCONSTANTS c, d\nPROPERTIES c = {r1 |-> r2} & d = c~\n"
                 "ASSERTIONS d[{r2}] = {r1}\nEND\n");
    const json_t *document = wheeltap_json("rate --exact --subject m.mch", 0);
    cr_assert_eq(field_size(document, "columns"), 1);
    cr_assert_eq(field_count(find_row(json_object_get(document, "exact"), "c", "remove"), "detected"), 1);
}

static void refused(const char *machine, const char *message) {
    put("m.mch", machine);
    assert_refused("show m.mch", message);
}

Test(machine, bad_input_is_refused_with_its_place) {
    refused("MACHINE m\nSETS R = {a}; S = {a}\nEND\n", "m.mch:2:20: error:");
    refused(
        "MACHINE m\nSETS R = {a, b}\nCONSTANTS c\nPROPERTIES c : R +-> R &\nc = {a |-> a, a |-> b}\nEND\n",
        "is declared functional");
    refused("MACHINE m\nSETS R = {a}; S = {s}\nCONSTANTS c\nPROPERTIES\nc = {a |-> s, s |-> s}\nEND\n",
            "m.mch:5:15: error:");
    refused("MACHINE m\nSETS R = {a}\nCONSTANTS c\nPROPERTIES c : POW(R)\nEND\n", "m.mch:3:11: error:");
    refused("MACHINE m\nVARIABLES v\nEND\n", "m.mch:2:1: error:");
    refused("MACHINE m /* open\n", "m.mch:1:11: error:");
    refused("", "m.mch");
}

Test(machine, operators_on_literals_give_a_column_and_not_a_define) {
    assert_json(CELLS("c = {r1 |-> 2 * 1000 + 1, r2 |-> -(7 / 2) + 2 ** 3 mod 5}"),
                "{'r1':['2001'],'r2':['0']}");
    assert_json(CELLS("c = (R * {t1}) <+ {r2 |-> t2}"), "{'r1':['t1'],'r2':['t2'],'r3':['t1']}");
    assert_json(CELLS("c = (R - {r1, r2}) * dom({t2 |-> 1})"), "{'r3':['t2']}");
    assert_json(CELLS("c : R +-> T & c(r1) = t2 & c(r3) = t1"), "{'r1':['t2'],'r3':['t1']}");
    put("m.mch", "MACHINE m\nSETS R = {a}\nCONSTANTS c\nPROPERTIES c = %x.(x : R | 0)\nEND\n");
    assert_has(wheeltap("show m.mch").err,
               "m.mch:3:11: warning: 'c' is computed by a formula, so it has no mutants");
}

static const char *counts(const char *reference, const char *subject) {
    put("l.mch", TEXT("MACHINE l\nSETS R = {r1, r2, r3}; T = {t1, t2, t3}\nCONSTANTS k\nPROPERTIES %s\nEND\n",
                      reference));
    put("m.mch", TEXT("MACHINE m\nSEES x.l\nCONSTANTS c\nPROPERTIES %s\nASSERTIONS btrue\nEND\n", subject));
    const json_t *document = wheeltap_json("rate --exact --reference l.mch --subject m.mch", 0);
    const char *text = "";
    for (size_t i = 0; i < field_size(document, "exact"); i++) {
        const json_t *row = field_item(document, "exact", i);
        text = TEXT("%s%s %d/%d ", text, field_text(row, "kind"), (int)field_count(row, "detected"),
                    (int)field_count(row, "mutants"));
    }
    return text;
}

Test(machine, typing_over_fixed_sets_is_a_kind_and_earns_no_detections) {
    cr_expect_str_eq(counts("k = {r1, r2}", "c : k --> T & c = {r1 |-> t1, r2 |-> t1}"), "replace 0/4 ");
    cr_expect_str_eq(counts("k = {r1 |-> 1, r2 |-> 2}", "c : dom(k) >-> T & c = {r1 |-> t1, r2 |-> t2}"),
                     "replace 0/2 ");
    cr_expect_str_eq(counts("k = 2", "c : 0..k - 1 --> T - {t3} & c = {0 |-> t1, 1 |-> t1}"), "replace 0/2 ");
    cr_expect_str_eq(counts("k = 0", "c : {r1} --> {30, 60, 90} & c = {r1 |-> 30}"), "replace 0/2 ");
    cr_expect_str_eq(counts("k = 0", "c : {r1} --> perm(T) & c = {r1 |-> [t1, t2, t3]}"), "swap 0/3 ");
    cr_expect_str_eq(counts("k = {\"a\", \"b\", \"c\"}", "c : k +-> k & c = {\"a\" |-> \"a\"}"),
                     "exclude 0/1 insert 0/6 remove 0/1 replace 0/2 ");
}

Test(machine, an_empty_constant_takes_its_type_from_the_rules) {
    cr_expect_str_eq(counts("k = {r1 |-> t1}", "c = {} & c /\\ k = {}"), "insert 1/9 ");
}

Test(machine, deferred_sets_and_symbolic_constants_load) {
    put("m.mch",
        "MACHINE m\nSETS R; T\nCONSTANTS r1, r2, t1, t2, c, ab\nPROPERTIES partition(R, {r1}, {r2}) & t1 : T "
        "& t2 : T &\n"
        "t1 /= t2 & c = {r1 |-> t2} & ab : INTEGER --> NATURAL & ab = %x.(x : INTEGER | max({x, -x}))\n"
        "ASSERTIONS ab(-2) = card(R) & card(T) = 2\nEND\n");
    const Result result = wheeltap("check --subject m.mch");
    cr_assert_eq(result.status, 0, "%s", result.err);
    assert_has(result.err, "not run as a rule");
}
