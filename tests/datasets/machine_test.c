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
