// What `suggest` states is compared with what `rate` and `check` make of its text, and what it finds with the
// laws that the data was made by.
#include "tests/support/support.h"

SUITE(suggest);

enum { ROWS = 60 };

#define TABLES "--reference layout.csv --subject table.csv"

static uint64_t total(const json_t *rated, const char *field) {
    uint64_t sum = 0;
    for (size_t i = 0; i < field_size(rated, "exact"); i++)
        sum += field_count(field_item(rated, "exact", i), field);
    return sum;
}

static const json_t *rule_named(const json_t *found, const char *name) {
    return find_item(json_object_get(found, "rules"), "name", name);
}

// `old` has the flags of the present rules. The text is left in new.rules.
static const json_t *suggest_and_confirm(const char *data, const char *old, const char *options) {
    const Result text = wheeltap(TEXT("suggest %s %s %s", data, old, options));
    cr_assert_eq(text.status, 0, "%s", text.err);
    put("new.rules", text.out);
    const json_t *found = wheeltap_json(TEXT("suggest %s %s %s", data, old, options), 0);
    const Result both =
        wheeltap(TEXT("rate --exact --verify --format json %s %s --rules new.rules", data, old));
    cr_assert_lt(both.status, 2, "%s", both.err);
    const json_t *rated = arena_json(scratch_arena(), json_loads(both.out, 0, NULL));
    cr_assert_eq(field_count(found, "mutants"), total(rated, "mutants"));
    cr_assert_eq(field_count(found, "after"), total(rated, "detected"));
    uint64_t gains = 0;
    for (size_t i = 0; i < field_size(found, "rules"); i++) {
        const char *name = field_text(field_item(found, "rules", i), "name");
        cr_assert_eq(field_count(find_item(json_object_get(rated, "rules"), "name", name), "violations"), 0);
        gains += field_count(field_item(found, "rules", i), "gain");
    }
    cr_assert_eq(field_count(found, "before") + gains, field_count(found, "after"));
    for (size_t i = 0; i < field_size(rated, "contracts"); i++) {
        const json_t *contract = field_item(rated, "contracts", i);
        if (field_is(json_object_get(contract, "place"), "file", "new.rules"))
            cr_assert_str_eq(field_text(contract, "actual"), field_text(contract, "expected"));
    }
    return found;
}

// Route i runs over two tracks that are scattered by the stride, which is prime to the number of rows.
static void put_layout(const char *path, unsigned stride) {
    g_autoptr(GString) text = g_string_new("Route,path,berth\n");
    for (unsigned i = 0; i < ROWS; i++)
        g_string_append_printf(text, "R%u,\"T%u,T%u\",T%u\n", i, i * stride % ROWS, (i * stride + 1) % ROWS,
                               (i * stride + 30 + i % 7) % ROWS);
    put(path, text->str);
}

// Its one column has the path, and perhaps the berth. The row `slip` lacks a track.
static void put_table(const char *path, const char *header, unsigned stride, bool berth, unsigned slip) {
    g_autoptr(GString) text = g_string_new(TEXT("Route,%s\n", header));
    for (unsigned i = 0; i < ROWS; i++)
        g_string_append_printf(text, "R%u,\"T%u%s%s\"\n", i, i * stride % ROWS,
                               i == slip ? "" : TEXT(",T%u", (i * stride + 1) % ROWS),
                               berth ? TEXT(",T%u", (i * stride + 30 + i % 7) % ROWS) : "");
    put(path, text->str);
}

Test(suggest, closes_the_holes_in_carlisles_draft_from_the_layout) {
    NEEDS_SHARED();
    const json_t *found =
        suggest_and_confirm(CARLISLE_DATA, "--rules " SHARED "/cases/carlisle/draft.rules", "");
    cr_assert_eq(field_count(found, "before"), 225730);
    cr_assert_geq(field_number(found, "after"), 0.999 * 238362);
    cr_assert_leq(field_size(found, "rules"), 12);
    for (size_t i = 0; i < field_size(found, "rules"); i++)
        cr_assert(field_true(field_item(found, "rules", i), "layout_only"));
}

Test(suggest, finds_a_union_without_any_rule_to_start_from) {
    put_layout("layout.csv", 7);
    put_table("table.csv", "clear", 7, true, ROWS);
    const json_t *found = suggest_and_confirm(TABLES, "", "");
    cr_assert_eq(field_size(found, "rules"), 1);
    cr_assert_str_eq(field_text(rule_named(found, "clear_exact"), "formula"),
                     "!r.(r : Route => clear[{r}] = path[{r}] \\/ berth[{r}])");
    cr_assert_eq(field_count(found, "before"), 0);
    cr_assert_eq(field_count(found, "after"), field_count(found, "mutants"));
    assert_has(contents("new.rules"), "{clear}: MM AA RR XX\n");
}

Test(suggest, lists_a_row_that_breaks_a_law_and_proposes_no_excuse_for_it) {
    put_layout("layout.csv", 7);
    put_table("table.csv", "clear", 7, false, 17);
    const json_t *found = suggest_and_confirm(TABLES, "", "");
    const json_t *near = field_item(found, "near_rules", 0);
    cr_assert_str_eq(field_text(near, "formula"), "!r.(r : Route => clear[{r}] = path[{r}])");
    cr_assert_eq(field_size(near, "exceptions"), 1);
    assert_has(contents("new.rules"), "//   R17 (table.csv:19)\n");
    cr_assert_str_eq(field_text(rule_named(found, "clear_bounded"), "formula"),
                     "!r.(r : Route => clear[{r}] <: path[{r}])");
    for (size_t i = 0; i < field_size(found, "rules"); i++)
        cr_assert_not(field_is(field_item(found, "rules", i), "law", "equality"));
}

Test(suggest, gives_templates_where_the_evidence_is_thin) {
    put("layout.csv", "Route,path\nR1,T1\nR2,T2\n");
    put("table.csv", "Route,clear\nR1,T1\nR2,T2\n");
    const json_t *found = suggest_and_confirm(TABLES, "", "");
    cr_assert_eq(field_size(found, "rules"), 0);
    const json_t *column = field_item(found, "columns", 0);
    cr_assert_eq(field_size(column, "templates"), 3);
    g_autoptr(GString) filled =
        g_string_new("define CONDITION(a, b) == a |-> b : path\n"
                     "define ALLOWED(a) == path[{a}]\ndefine REQUIRED(a) == path[{a}]\n");
    for (size_t i = 0; i < 3; i++) {
        const char *formula = field_text(field_item(column, "templates", i), "formula");
        assert_has(contents("new.rules"), formula);
        g_string_append_printf(filled, "rule filled_%zu [formal] %s\n", i, formula);
    }
    put("filled.rules", filled->str);
    const json_t *rated = wheeltap_json("rate --exact --rules filled.rules " TABLES, 0);
    cr_assert_eq(total(rated, "detected"), total(rated, "mutants"));
}

Test(suggest, writes_a_valid_file_whatever_the_names) {
    static const char *const HEADERS[] = {
        "rule", "size", "END", "or", "r", "2nd track", "*/ [formal] // {x} `", "Gleis frei ä"};
    put_layout("layout.csv", 7);
    for (size_t i = 0; i < G_N_ELEMENTS(HEADERS); i++) {
        put_table("table.csv", HEADERS[i], 7, false, i % 2 ? ROWS : 3);
        const json_t *found = suggest_and_confirm(TABLES, "", "");
        cr_assert_gt(field_count(found, "after"), 0, "%s", HEADERS[i]);
    }
}

Test(suggest, takes_no_name_that_is_in_use) {
    put_layout("layout.csv", 7);
    put_table("table.csv", "clear", 7, false, ROWS);
    put("old.rules",
        "define r == path\ndefine clear_exact_2 == berth\nrule clear_exact [formal] r <: clear\n");
    const json_t *found = suggest_and_confirm(TABLES, "--rules old.rules", "");
    cr_assert_str_eq(field_text(rule_named(found, "clear_exact_3"), "formula"),
                     "!r_2.(r_2 : Route => clear[{r_2}] = path[{r_2}])");
}

static const char *joined(const char *format, unsigned count) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < count; i++) {
        g_autoptr(GString) item = g_string_new(format);
        g_string_replace(item, "$i", TEXT("%u", i), 0);
        g_string_replace(item, "$j", TEXT("%u", (i * 7 + 3) % 40), 0);
        g_string_replace(item, "$k", TEXT("%u", (i * 7 + 4) % 40), 0);
        g_string_append_printf(text, "%s%s", i ? ", " : "", item->str);
    }
    return TEXT("{%s}", text->str);
}

Test(suggest, handles_every_shape_of_constant) {
    put("layout.mch", TEXT("MACHINE layout SETS R = %s; T = %s CONSTANTS way, speed, start, code PROPERTIES\n"
                           "way = %s & speed = %s & start = %s & code = %s END",
                           joined("r$i", 20), joined("t$i", 40), joined("r$i |-> [t$j, t$k]", 20),
                           joined("t$i |-> 1$i", 40), joined("r$i |-> t$j", 20), joined("1$i |-> t$k", 20)));
    put("table.mch",
        TEXT("MACHINE table CONSTANTS sets, lists, limit, firsts, coded PROPERTIES\n"
             "sets = %s & lists = %s & limit : R --> INTEGER & limit = %s & firsts = %s & coded = %s END",
             joined("r$i |-> {t$j, t$k}", 20), joined("r$i |-> [t$j, t$k]", 20), joined("r$i |-> 1$j", 20),
             joined("t$j", 20), joined("1$i |-> t$k", 20)));
    const json_t *found = suggest_and_confirm("--reference layout.mch --subject table.mch", "", "");
    cr_assert_eq(field_count(found, "after"), field_count(found, "mutants"), "%s", contents("new.rules"));
    assert_has(contents("new.rules"), "limit[{r}] = speed[start[{r}]]");
    assert_has(contents("new.rules"), "union(lists[{r}]) = union(way[{r}])");
    assert_has(contents("new.rules"), "union(sets[{r}]) = ran(union(way[{r}]))");
    assert_has(contents("new.rules"), "firsts = ran(start)");
    assert_has(contents("new.rules"), "coded = code");
}

Test(suggest, keeps_only_what_holds_on_every_data_set) {
    put("wheeltap.yaml", "datasets:\n  north: {reference: [n/layout.csv], subject: [n/table.csv]}\n"
                         "  south: {reference: [s/layout.csv], subject: [s/table.csv]}\n");
    cr_assert_eq(shell("mkdir n s").status, 0);
    put_layout("n/layout.csv", 7);
    put_layout("s/layout.csv", 11);
    put_table("n/table.csv", "clear", 7, false, ROWS);
    put_table("s/table.csv", "clear", 11, false, ROWS);
    cr_assert_eq(field_count(rule_named(suggest_and_confirm("", "", ""), "clear_exact"), "found_again"), 2);
    put_table("s/table.csv", "clear", 11, true, ROWS);
    const json_t *found = suggest_and_confirm("", "", "");
    assert_has(contents("new.rules"), "path[{r}] <: clear[{r}]");
    assert_lacks(contents("new.rules"), "rule clear_exact");
    assert_json(field_item(found, "trials", 1),
                "{'left_out':['south'],'held':[],'broken':['!r.(r : Route => clear[{r}] = path[{r}])']}");
}

// Nothing in the layout gives these columns, but lists follow `next`, rivals are mutual, and only a route
// with a gate has a delay.
Test(suggest, finds_partial_laws_where_there_is_no_equality) {
    g_autoptr(GString) tracks = g_string_new("Track,next\n");
    g_autoptr(GString) gates = g_string_new("Route,gate\n");
    g_autoptr(GString) table = g_string_new("Route,way,rivals,delay,code\n");
    for (unsigned i = 0; i < ROWS; i++) {
        const unsigned start = i * 7 % ROWS;
        g_string_append_printf(tracks, "T%u,T%u\n", i, (i + 1) % ROWS);
        g_string_append_printf(gates, "R%u,%s\n", i, i % 2 ? TEXT("G%u", i % 3) : "");
        g_string_append_printf(table, "R%u,\"T%u,T%u\",\"R%u,R%u\",%s,C%u\n", i, start, (start + 1) % ROWS,
                               (i + 1) % ROWS, (i + ROWS - 1) % ROWS, i % 2 ? TEXT("%u", i) : "", i);
    }
    put("tracks.csv", tracks->str);
    put("layout.csv", gates->str);
    put("table.csv", table->str);
    put("old.rules", "rule short [formal] !r.(r : Route => size(listed(way, r)) < 9)\n");
    suggest_and_confirm("--reference tracks.csv " TABLES, "--rules old.rules", "");
    assert_has(contents("new.rules"), "listed(way, r)(i - 1) |-> listed(way, r)(i) : next");
    assert_has(contents("new.rules"), "rivals[{r}] <: rivals~[{r}]");
    assert_has(contents("new.rules"), "way[{r}] /= {}");
    assert_has(contents("new.rules"), "card(code[{r}]) = 1");
    assert_has(contents("new.rules"), "card(code~[{v}]) <= 1");
    assert_lacks(contents("new.rules"), "card(delay[{r}]) <= 1"); // thirty rows are too few to say so
    assert_has(contents("new.rules"), "(delay[{r}] /= {} <=> r : dom(gate))");
}

static void make_stations(void) {
    cr_assert_eq(wheeltap("station --routes 60 --tables 1 --seed 1 --output one").status, 0);
    cr_assert_eq(wheeltap("station --routes 90 --tables 1 --seed 2 --output two").status, 0);
}

// One deleted rule ties `flank` to a composition, and the other `protect` to one with an inverse.
Test(suggest, recovers_deleted_joins_in_a_form_that_holds_elsewhere) {
    make_stations();
    put("deleted.rules",
        "rule flanks [formal] (route_normal ; point_partner) <: flank\n"
        "rule held [formal] (route_steps ; sub_section ; signal_ahead~) - route_entry <: protect\n");
    put("none.rules", "");
    suggest_and_confirm("one", "--rules none.rules", "--column flank --column protect");
    cr_assert_eq(
        total(wheeltap_json("rate one --exact --rules new.rules --rules deleted.rules", 0), "detected"),
        total(wheeltap_json("rate one --exact --rules new.rules", 0), "detected"));
    cr_assert_eq(wheeltap("check two --rules new.rules").status, 0, "%s", contents("new.rules"));
}

Test(suggest, heeds_its_options_but_not_the_number_of_jobs) {
    make_stations();
    const char *rules = "--rules one/rules/routes.rules";
    cr_assert_str_eq(wheeltap("suggest one --jobs 1").out, wheeltap("suggest one --jobs 3").out);
    const json_t *all = suggest_and_confirm("one", rules, "");
    const json_t *two = suggest_and_confirm("one", rules, "--limit 2");
    cr_assert_eq(field_size(two, "rules"), 2);
    for (size_t i = 0; i < field_size(all, "rules"); i++)
        cr_assert_geq(field_count(field_item(two, "rules", 0), "gain"),
                      field_count(field_item(all, "rules", i), "gain"));
    const json_t *one = suggest_and_confirm("one", rules, "--column flank");
    cr_assert_eq(field_size(one, "rules"), 1);
    cr_assert_str_eq(field_text(field_item(one, "rules", 0), "column"), "flank");
    assert_refused("suggest one --column flnak", "did you mean 'flank'");
    assert_refused("suggest one --column route_entry", "belongs to the reference");
}
