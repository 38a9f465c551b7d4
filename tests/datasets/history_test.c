#include "tests/support/support.h"

SUITE(history);

static const char *loading(const char *name, const char *text) {
    put("wheeltap.yaml",
        TEXT("rules: [t.rules]\nsubject: [%s]\ntypes: {Track: [t1, t2], Slow: 0..9}\nhistory:\n"
             "  inputs: {busy: Track -> BOOL}\n  outputs: {speed: {type: INTEGER, decimals: 1}}\n"
             "  fixed: {cap: Track * Track -> Slow}\n",
             name));
    put("t.rules", "rule r [formal] busy(t1) => speed < 2.5\n");
    put(name, text);
    return "check";
}

Test(history, logs_and_facts_give_the_same_signals) {
    const char *const files[][2] = {
        {"h.facts", "// A comment\ndefault busy = FALSE\nbusy(t1) : [0..1], [4]\nspeed = 1.5 : [0..2]; speed "
                    "= -2 : [3..4]\n"},
        {"i.facts", "instants : [0..4]\ndefault speed = 1.5 default busy = TRUE default busy(t2) = "
                    "FALSE\n~busy(t1) : [2..3]\tspeed = -2 : [3..4]"},
        {"wide.csv", "instant,busy(t1),busy(t2),speed\n0,TRUE,FALSE,1.5\n2,FALSE,,\n3,,,-2\n4,TRUE,,\n"},
        {"excel.csv", "\xEF\xBB\xBFRun 7;;;\r\n\r\nTime ;busy( t1 "
                      ");BUSY(T2);Speed\r\n0;1;false;1,5\r\n2;0;;\r\n3;;;-2,0\r\n4;1;;\r\n"},
        {"long.log", "instant,signal,value\n0,busy(t1),1\n0,busy(t2),0\n0,speed,1.5\n2,busy(t1),0\n3,speed,-"
                     "2\n4,busy(t1),1\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        assert_json(
            json_object_get(wheeltap_json(loading(files[i][0], files[i][1]), 0), "histories"),
            "[{'dataset':'data','from':0,'to':4,'signals':["
            "{'name':'busy(t1)','input':true,'internal':false,'numeric':false,'spans':[[0,1,'TRUE'],[2,3,'"
            "FALSE'],[4,4,'TRUE']]},"
            "{'name':'busy(t2)','input':true,'internal':false,'numeric':false,'spans':[[0,4,'FALSE']]},"
            "{'name':'speed','input':false,'internal':false,'numeric':true,'spans':[[0,2,'1.5'],[3,4,'-2.0']]"
            "}]}]");
    const json_t *column = find_item(json_object_get(wheeltap_json("show", 0), "columns"), "name", "busy");
    assert_json(json_object_get(json_object_get(column, "cells"), "(t1 |-> 4)"), "['TRUE']");
}

Test(history, bad_facts_are_refused_with_their_place) {
    const char *const cases[][2] = {
        {"speed = 2 : [3..5]", "h.facts:3:9: error: 'speed' has two values at instant 3, 1 and 2"},
        {"speed = 2 : [5..6]", "'speed' has no value at instant 4"},
        {"sped = 2 : [1]",
         "h.facts:3:1: error: 'sped' is not declared under 'history' in the project; did you mean 'speed'?"},
        {"busy(t3) : [1]", "h.facts:3:6: error: 't3' is not a Track"},
        {"busy : [1]", "'busy' takes 1 argument"},
        {"busy(t1)", "'busy' depends on time; add an interval"},
        {"busy(t1) : [3..1]", "h.facts:3:12: error: this interval ends before it begins"},
        {"busy(t1) : [1.5]", "'1.5' is no instant"},
        {"busy(t1) : [1..", "but the text ends here"},
        {"busy(t1) : [1..2000000]", "more than 1,000,000 instants"},
        {"busy(t1) : [1..600000]", "'busy' has more than 1,000,000 cells"},
        {"speed = 1.25 : [4]", "not a number with at most 1 decimals"},
        {"cap(t1, t2) = 10", "10 is outside the range of its type"},
        {"cap(t1, t2) = 1 : [1..2]", "'cap' is declared fixed"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(loading("h.facts", TEXT("default busy = FALSE\nspeed = 1 : [1..3]\n%s", cases[i][0])),
                       cases[i][1]);
}

Test(history, bad_logs_are_refused_with_their_place) {
    const char *const cases[][2] = {
        {"2,1,0,1\n1,1,0,1\n", "h.csv:3:1: error: instant 1 comes after instant 2"},
        {"12:30,1,0,1\n", "h.csv:2:1: error: '12:30' is no instant"},
        {"1,1,0,1\n1,0,0,1\n", "'busy(t1)' has two values at instant 1"},
        {"1,1,,1\n", "'busy(t2)' has no value at instant 1"},
        {"1,1,0,1\n2,1,0,?\n", "'speed' has no value at instant 2"},
        {"1,1,0,1,9\n", "h.csv:2:9: error: no signal is named"},
        {"1,1,0,1.200\n", "no mark for thousands"},
        {"1,2,0,1\n", "'2' is not a BOOL"},
        {"", "no row below its header"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(loading("h.csv", TEXT("instant,busy(t1),busy(t2),speed\n%s", cases[i][0])),
                       cases[i][1]);
    assert_refused(loading("h.csv", "step,busy(t1)\n1,1\n"), "names an instant");
}
