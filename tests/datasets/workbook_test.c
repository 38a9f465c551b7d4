#include "tests/support/tables.h"

SUITE(workbook);

#define T(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define STRUCK(text) "<c s='1' t='inlineStr'><is><t>" text "</t></is></c>"
#define ROW(cells) "<row>" cells "</row>"
#define DATA(rows) "<sheetData>" rows "</sheetData>"
#define HEADER ROW(T("Route") T("A"))

// The sheets are One and Two. The styles are plain, struck out, 000, a date, a time and "T"00.
static void put_workbook(const char *one, const char *two) {
    put("p/_rels/.rels",
        "<Relationships><Relationship Id='a' Type='x/officeDocument' Target='xl/book.xml'/></Relationships>");
    put("p/xl/_rels/book.xml.rels",
        "<Relationships><Relationship Id='r1' Target='one.xml'/><Relationship Id='r2' Target='/xl/two.xml'/>"
        "<Relationship Id='r3' Type='x/styles' Target='styles.xml'/><Relationship Id='r4' "
        "Type='x/sharedStrings' Target='s.xml'/></Relationships>");
    put("p/xl/book.xml", "<workbook xmlns:r='x'><sheets><sheet name='One' r:id='r1'/><sheet name='Two' "
                         "r:id='r2'/></sheets></workbook>");
    put("p/xl/styles.xml",
        "<styleSheet><numFmts count='2'><numFmt numFmtId='164' formatCode='000'/><numFmt numFmtId='165' "
        "formatCode='\"T\"00'/></numFmts>"
        "<fonts count='2'><font><strike val='0'/></font><font><strike/></font></fonts><cellXfs count='6'><xf "
        "fontId='0'/><xf fontId='1'/>"
        "<xf numFmtId='164'/><xf numFmtId='14'/><xf numFmtId='21'/><xf "
        "numFmtId='165'/></cellXfs></styleSheet>");
    put("p/xl/s.xml", "<sst count='2'><si><t>T1_x000D_\nT2</t><rPh><t>sound</t></rPh></si>"
                      "<si><r><t>T1, </t></r><r><rPr><strike/></rPr><t>T9</t></r></si></sst>");
    put("p/xl/one.xml", TEXT("<worksheet>%s</worksheet>", one));
    put("p/xl/two.xml", TEXT("<worksheet>%s</worksheet>", two));
    zip_folder("p", "b.xlsx");
}

Test(workbook, cells_read_as_a_spreadsheet_shows_them) {
    const char *const cases[][2] = {
        {"<c t='s'><v>0</v></c>", "T1','T2"},
        {"<c t='str'><f>X</f><v>T3</v></c>", "T3"},
        {"<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>", "0.3"},
        {"<c><v>1.01E2</v></c>", "101"},
        {"<c t='b'><v>1</v></c>", "TRUE"},
        {"<c s='2'><v>7</v></c>", "007"},
        {"<c s='3'><v>45322</v></c>", "2024-01-31"},
        {"<c s='4'><v>0.25</v></c>", "6:00:00"},
        {"<c s='5'><v>7</v></c>", "T07"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_workbook(TEXT(DATA(HEADER ROW("<c><v>12.0</v></c>%s")), cases[i][0]), "");
        assert_shown("b.xlsx", TEXT("A{'12':['%s']}", cases[i][1]));
    }
}

Test(workbook, merged_cells_make_headers_and_continue_rows) {
    put_workbook(DATA(ROW(T("Route") T("Points") "<c/>" T("Entry")) ROW("<c/>" T("N") T("R"))
                          ROW(T("R1") T("P1") T("P2") T("S1")) ROW("<c/>" T("P3")) ROW(T("R2") T(
                              "P2"))) "<mergeCells><mergeCell ref='A1:A2'/><mergeCell "
                                      "ref='B1:C1'/><mergeCell ref='D1:D2'/><mergeCell ref='A3:A4'/>"
                                      "<mergeCell ref='D3:D5'/></mergeCells>",
                 "");
    assert_shown(
        "b.xlsx",
        "Points>N{'R1':['P1','P3'],'R2':['P2']} Points>R{'R1':['P2']} Entry{'R1':['S1'],'R2':['S1']}");
    cr_assert_str_empty(wheeltap("show b.xlsx").err);
}

Test(workbook, struck_and_hidden_cells_are_read_with_a_warning_or_skipped) {
    put_workbook("<cols><col min='3' max='3' hidden='1'/></cols>" DATA(
                     ROW(T("Route") T("A") T("B"))
                         ROW(T("R1") "<c t='s'><v>1</v></c>" T("x")) "<row hidden='1'>" T("R2")
                             T("T2") "</row>" ROW(STRUCK("R3") STRUCK("T3"))),
                 "");
    assert_shown("b.xlsx", "A{'R1':['T1','T9'],'R2':['T2'],'R3':['T3']} B{'R1':['x']}");
    const char *warnings = wheeltap("show b.xlsx").err;
    assert_has(warnings, "b.xlsx#One:2:2: warning: this text is struck out");
    assert_has(warnings, "b.xlsx#One:3:1: warning: this row is hidden");
    assert_has(warnings, "b.xlsx#One:1:3: warning: this column is hidden");
    put_project("b.xlsx", "b.xlsx: {struck: skip, hidden: skip, continued: true}");
    assert_shown("", "A{'R1':['T1']}");
    put_workbook(DATA(HEADER ROW(T("R1") T("T1")) ROW(STRUCK("R2") T("T2"))), "");
    assert_refused("show", "b.xlsx#One:3:1: error: this row's key is struck out or hidden");
    put_workbook(DATA(HEADER ROW(T("R1") T("T1")) "<row hidden='1'>" T("R2") "</row>" ROW("<c/>" T("T2"))),
                 "");
    assert_refused("show", "b.xlsx#One:4:1: error: this row's key is struck out or hidden");
}

Test(workbook, each_sheet_is_a_table_of_its_own) {
    put_workbook(DATA(HEADER ROW(T("R1") T("T1"))), DATA("<row r='3'><c r='B3' t='str'><v>Track</v></c>" T(
                                                        "Next") "</row>" ROW("<c/>" T("T1") T("T2"))));
    assert_shown("b.xlsx", "A{'R1':['T1']} Next{'T1':['T2']}");
    put_project("b.xlsx", "b.xlsx#Two: {reference: true}");
    cr_assert_not(field_true(field_item(wheeltap_json("show", 0), "columns", 1), "subject"));
    put_project("b.xlsx", "b.xlsx#One: {ignore: true}");
    assert_shown("", "Next{'T1':['T2']}");
    put_project("b.xlsx", "b.xlsx#Twoo: {reference: true}");
    assert_refused("show", "no sheet or table named 'Twoo'; did you mean 'Two'?");
    put_project("b.xlsx", "b.xlsx: {columns: {A: {cell: one}}}");
    assert_refused("show", "say which is meant, as in 'b.xlsx#One'");
}

Test(workbook, what_cannot_be_read_is_refused_by_its_cause) {
    put_workbook(DATA(HEADER ROW(T("R1") "<c><f>C9</f><v/></c>")), "");
    assert_refused("show b.xlsx", "b.xlsx#One:2:2: error: this formula has no stored value");
    put_workbook(DATA(HEADER ROW(T("R1") "<c t='s'><v>2</v></c>")), "");
    assert_refused("show b.xlsx", "has lost this cell's text");
    shell("head -c 300 b.xlsx > cut.xlsx");
    assert_refused("show cut.xlsx", "is cut short");
    put("old.xlsx", "\xD0\xCF\x11\xE0");
    assert_refused("show old.xlsx", "has a password, or the old .xls format");
    assert_refused("show b.ods", "save it as .xlsx");
    shell("head -c 129M /dev/zero > p/xl/one.xml");
    zip_folder("p", "b.xlsx");
    assert_refused("show b.xlsx", "expands to more than 128 MB");
}

Test(workbook, apply_names_the_cell_and_writes_nothing) {
    put_workbook(DATA(HEADER ROW(T("R1") T("T1"))), "");
    put("r.rules", "rule a\n[formal] btrue\n");
    const json_t *survivor =
        field_item(wheeltap_json("mine --budget 0 --subject b.xlsx --rules r.rules", 1), "survivors", 0);
    assert_refused(TEXT("apply %s --budget 0 --subject b.xlsx --rules r.rules --output copy",
                        field_text(survivor, "id")),
                   "b.xlsx#One:2:2: error: only delimited text and B machines can be written, so make the "
                   "change by hand: A(R1) = []");
    cr_assert_not(g_file_test("copy", G_FILE_TEST_EXISTS));
}
