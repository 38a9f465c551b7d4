#include "tests/support/tables.h"

SUITE(records);

Test(records, each_format_and_shape_gives_the_same_table) {
    const char *const files[][2] = {
        {"a.yaml",
         "routes:\n- {id: R1, path: [{id: T1}, {id: T2}], points: [{id: P1, lie: N}, {id: P2, lie: R}]}\n"
         "- {id: R2, path: [{id: T2}], points: []}\n"},
        {"b.yaml",
         "R1: &first {path: [T1, T2], points: {P1: N, P2: R}}\nR2: {<<: *first, path: T2, points: ~}\n"},
        {"c.json",
         "[{\"name\": \"R1\", \"path\": [\"T1\", \"T2\"], \"points\": {\"P1\": \"N\", \"P2\": \"R\"}},\n"
         " {\"name\": \"R2\", \"path\": [\"T2\"], \"points\": null}]"},
        {"d.json", "{\"plan\": {\"routes\": {\"R1\": {\"path\": \"T1, T2\", \"points\": {\"P1\": \"N\", "
                   "\"P2\": \"R\"}}, \"R2\": {\"path\": \"T2\"}}}}"},
        {"e.xml",
         "<x:plan xmlns:x='x'><route id='R1'><path><t ref='T1'/><t ref='T2'/></path><points id='P1' lie='N'/>"
         "<points id='P2' lie='R'/></route><route><id>R2</id><path><t ref='T2'/></path></route></x:plan>"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        put(files[i][0], files[i][1]);
        assert_shown(files[i][0],
                     "path{'R1':['T1','T2'],'R2':['T2']} points>N{'R1':['P1']} points>R{'R1':['P2']}");
    }
}

Test(records, numbered_tables_keep_their_own_types) {
    put("t.yaml", "routes: [{id: 1, speed: 2, conflicts: [{id: 2}]}, {id: 2}, {id: 3}]\npoints: [{id: 1, "
                  "track: T1}, {id: 2, track: T2}]\n");
    const json_t *document = wheeltap_json("show t.yaml", 0);
    cr_assert_str_eq(field_text(field_item(document, "columns", 0), "type"), "POW(routes*INTEGER)");
    cr_assert_str_eq(field_text(field_item(document, "columns", 1), "type"), "POW(routes*routes)");
    cr_assert_str_eq(field_text(field_item(document, "columns", 2), "type"), "POW(points*track_value)");
}

Test(records, a_lone_record_an_object_of_lists_and_records_without_ids_are_tables) {
    put("t.xml", "<plan><routes><route id='R1' entry='S1'/></routes></plan>");
    assert_shown("t.xml", "entry{'R1':['S1']}");
    put("t.yaml", "version: 2\nconflicts: {up: [down], down: [up]}\n");
    assert_shown("t.yaml", "conflicts_conflicts{'up':['down'],'down':['up']}");
    assert_has(wheeltap("show t.yaml").err, "t.yaml:1:10: warning: this value is in no record");
    put("t.yaml", "uses: [{route: R1, track: T1}, {route: R1, track: T2}]\n");
    assert_shown("t.yaml", "route{'uses_1':['R1'],'uses_2':['R1']} track{'uses_1':['T1'],'uses_2':['T2']}");
    put_project("t.yaml", "t.yaml: {key: {header: route}, merge: true}");
    assert_shown("", "track{'R1':['T1','T2']}");
}

Test(records, railml_is_mapped_as_the_manual_shows) {
    assert_shown(ROOT "/examples/railml", "entry{'rt1':['sigA'],'rt2':['sigA'],'rt3':['sigC']} "
                                          "exit{'rt1':['sigC'],'rt2':['sigD'],'rt3':['sigE']} "
                                          "sections{'rt1':['tvd1','tvd2'],'rt2':['tvd1','tvd3'],'rt3':['tvd4'"
                                          "]} left{'rt1':['sw1']} right{'rt2':['sw1']} "
                                          "conflicts{'rt1':['rt2'],'rt2':['rt1']}");
    assert_has(contents(ROOT "/docs/structured.md"),
               strstr(contents(ROOT "/examples/railml/wheeltap.yaml"), "tables:"));
    cr_assert_eq(field_size(wheeltap_json("check " ROOT "/examples/railml", 0), "rules"), 6);
    assert_has(shown(ROOT "/examples/railml/station.xml"), "hasTvdSection{'rt1':['tvd1','tvd2']");
}

Test(records, a_wrong_mapping_is_reported) {
    put("t.yaml", "routes: {R1: {ends: {from: S1}, sw: {P1: left, P2: right}}}\nother: [{id: x, y: 1}]\n");
    put_project(
        "t.yaml",
        "t.yaml: {records: routes/*, columns: {l: {path: 'sw/*[.=left]/$key'}, e: {path: ends/form}}}");
    assert_shown("", "l{'R1':['P1']} e{}");
    assert_has(wheeltap("show").err, "no record has a value at 'ends/form'");
    put_project("t.yaml", "t.yaml: {records: routes/*, columns: {e: {path: ends}}}");
    assert_refused("show", "add a step such as '/from'");
    put_project("t.yaml", "t.yaml: {records: ruotes}");
    assert_refused("show", "wheeltap.yaml:2:28: error: t.yaml has no records at 'ruotes'");
    put_project("t.yaml", "t.yaml: {records: 'a[b'}");
    assert_refused("show", "is not a path");
}

static void refused(const char *file, const char *text, const char *message) {
    put(file, text);
    assert_refused(TEXT("show %s", file), message);
}

Test(records, bad_files_and_those_past_a_limit_are_refused) {
    refused("t.json", "[{\"id\": 1,\n \"a\": x}]", "t.json:2:7: error: this is not valid JSON");
    refused("t.json", "[{\"id\": 1, \"id\": 2}]", "'id' is given twice");
    refused("t.json", "[{\"id\": 1, \"a\": 1},\n{\"a\": 2}]", "t.json:2:1: error: this record has no 'id'");
    refused("t.json", "{\"a\": 1}", "has no list of records");
    refused("t.xml", "<a>\n<b></a>", "t.xml:2:");
    put("other.txt", "R9");
    refused("t.xml", "<!DOCTYPE a [<!ENTITY e SYSTEM 'other.txt'>]><a><b id='1'>&e;</b></a>",
            "entities are never expanded");
    put("other.dtd", "<!ENTITY e 'R9'>");
    refused("t.xml", "<!DOCTYPE a SYSTEM 'other.dtd'><a><b id='1'>&e;</b></a>", "not valid XML");
    const char *nested[] = {"", ""};
    const char *aliases = "a0: &a0 [x, x]\n";
    for (int i = 1; i <= 70; i++) {
        nested[0] = TEXT("[%s]", nested[0]);
        nested[1] = TEXT("<a>%s</a>", nested[1]);
        aliases = TEXT("%sa%d: &a%d [*a%d, *a%d]\n", aliases, i, i, i - 1, i - 1);
    }
    refused("t.json", nested[0], "more than 64 deep");
    refused("t.yaml", nested[0], "more than 64 deep");
    refused("t.xml", nested[1], "more than 64 deep");
    refused("t.yaml", aliases, "more than 1000000 values");
}

Test(records, json_may_have_escapes_and_comments) {
    put("t.json", "/* routes */ [{\"id\": \"R\\u00e9\\/1\", // the first\n"
                  "\"signal\": \"\\uD83D\\udea6\\\\\"}, {\"id\": \"R2\", \"signal\": \"S2\"}]");
    assert_json(shown_cells(wheeltap_json("show t.json", 0), "signal"), "{'Ré/1':['🚦\\\\'],'R2':['S2']}");
    const char *const escapes[] = {"\\x41",   "\\u00g1",        "\\u0000", "\\ud83d",
                                   "\\udea6", "\\ud83d\\u0041", "\\u12"};
    for (size_t i = 0; i < G_N_ELEMENTS(escapes); i++)
        refused("t.json", TEXT("[{\"id\": \"%s\"}]", escapes[i]),
                "t.json:1:10: error: this is not valid JSON");
    refused("t.json", "[{\"id\": \"R1}]", "that ends this string, but the file ends");
    refused("t.json", "[{\"id\" 1}]", "expected ':'");
    refused("t.json", "[{\"id\": 1 \"a\": 2}]", "expected ',' or '}'");
    refused("t.json", "[{\"id\": 1}] 2", "expected the end of the file");
}
