#include "tests/support/support.h"

SUITE(station);

Test(station, every_station_passes_its_rules_and_has_about_the_routes_asked_for) {
    const unsigned sizes[] = {4, 7, 12, 20, 35, 60, 100, 150};
    for (unsigned seed = 0; seed < 2 * G_N_ELEMENTS(sizes); seed++) {
        const unsigned size = sizes[seed / 2];
        const json_t *made =
            wheeltap_json(TEXT("station --routes %u --seed %u --output s%u", size, seed, seed), 0);
        cr_assert(field_count(made, "routes") >= size && field_count(made, "routes") <= size + 8);
        const Result result = wheeltap(TEXT("check s%u", seed));
        cr_assert(!result.status && !*result.err, "seed %u: %s%s", seed, result.out, result.err);
        assert_has(result.out, "No violations in 132 rules");
    }
}

Test(station, fewer_tables_stand_by_themselves_on_the_same_layout) {
    for (unsigned tables = 1; tables <= 12; tables++) {
        const json_t *made =
            wheeltap_json(TEXT("station --routes 10 --tables %u --output s%u", tables, tables), 0);
        cr_assert_eq(field_size(wheeltap_json(TEXT("check s%u", tables), 0), "rules"),
                     field_count(made, "rules"));
        cr_assert_str_eq(shell(TEXT("ls s%u/tables | wc -l", tables)).out, TEXT("%u\n", tables));
        cr_assert_eq(shell(TEXT("diff -r s1/layout s%u/layout", tables)).status, 0);
    }
}

static const char *column_contents(const Column *column) {
    GString *text = g_string_new(NULL);
    for (uint32_t key = 0; key < column->keys.count; key++)
        for (uint32_t i = 0; i < column->cells[key].count; i++)
            g_string_append_printf(text, "%s>%s ", column_key_text(scratch_arena(), column, key),
                                   column_value_text(scratch_arena(), column, column->cells[key].items[i]));
    return arena_adopt(scratch_arena(), g_string_free(text, false), g_free);
}

Test(station, twelve_tables_have_the_shape_of_the_paper_and_no_two_columns_alike) {
    const json_t *made = wheeltap_json("station --output s", 0);
    const Station *station = open_workspace("s", NEED_RULES)->stations->pdata[0];
    GHashTable *seen[2] = {arena_name_table(scratch_arena()), arena_name_table(scratch_arena())};
    unsigned copies = 0;
    unsigned unread = 0;
    for (guint i = 0; i < station->dataset->columns->len; i++) {
        const Column *column = dataset_column(station->dataset, i);
        const char *text = column_contents(column);
        cr_assert(*text && g_hash_table_add(seen[column->subject], (char *)text), "%s", column->name);
        bool read = false;
        for (guint rule = 0; rule < station->rules->len; rule++)
            read |= rule_reads(station->rules->pdata[rule], column);
        unread += column->subject && !read;
    }
    for (guint i = 0; i < station->dataset->columns->len; i++)
        copies += dataset_column(station->dataset, i)->subject &&
                  g_hash_table_contains(seen[false], column_contents(dataset_column(station->dataset, i)));
    cr_assert(g_hash_table_size(seen[true]) == 260 && field_count(made, "subject_columns") == 260);
    cr_assert(g_hash_table_size(seen[false]) == 110 && field_count(made, "reference_columns") == 110);
    cr_assert(station->rules->len == 132 && field_count(made, "rules") == 132);
    cr_assert(copies < 26, "%u columns are copies of the layout", copies);
    cr_assert(unread > 0 && unread < 130, "no rule reads %u columns", unread);
}

Test(station, each_rule_has_prose_and_a_family_and_detects_something) {
    wheeltap_json("station --routes 24 --seed 1 --output s", 0);
    cr_assert_str_eq(shell("cat s/rules/* | grep -cE '^rule (row|pair|join|closure|order|count|law)_'").out,
                     "132\n");
    cr_assert_str_eq(shell("cat s/rules/* | grep -cE '^  \\[(for|it holds that)\\] .'").out, "264\n");
    const json_t *rated = wheeltap_json("rate s --exact", 0);
    GHashTable *detecting = arena_name_table(scratch_arena());
    for (size_t i = 0; i < field_size(rated, "exact"); i++) {
        const char *rule = NULL;
        const json_t *detected = NULL;
        json_object_foreach(json_object_get(field_item(rated, "exact", i), "by_rule"), rule, detected)
            if (json_integer_value(detected))
                g_hash_table_add(detecting, (char *)rule);
    }
    cr_assert_eq(g_hash_table_size(detecting), 132, "only %u", g_hash_table_size(detecting));
}

Test(station, the_seed_decides_every_byte) {
    cr_assert_eq(
        shell("for s in 5a 5b 6a; do wheeltap station --seed ${s%?} --output $s || exit; done").status, 0);
    cr_assert_eq(shell("diff -r 5a 5b").status, 0);
    cr_assert_eq(shell("cmp 5a/tables/routes.csv 6a/tables/routes.csv").status, 1);
}

Test(station, a_route_has_a_controller) {
    wheeltap_json("station --routes 4 --tables 1 --output s", 0);
    const Result result = wheeltap("generate s --route R2A --format model");
    cr_assert_eq(result.status, 0, "%s", result.err);
    assert_has(result.out, "P1_throw");
}

Test(station, nothing_is_overwritten) {
    put("mine/wheeltap.yaml", "precious");
    assert_refused("station --output mine", "is not empty");
    assert_refused("station --output mine/wheeltap.yaml", "cannot make the folder");
    assert_refused("station", "--output FOLDER");
    assert_refused("station --tables 13 --output s", "12");
    cr_assert_str_eq(shell("ls mine; cat mine/*").out, "wheeltap.yaml\nprecious");
    assert_has(shell("mkdir empty && wheeltap station --routes 4 --output empty").out, "260 columns");
}

Test(station, sqlite_gives_the_same_verdicts) {
    const Result all = shell(BENCH_SQLITE " --routes 20 --seed 3");
    cr_assert_eq(all.status, 0, "%s", all.err);
    assert_has(all.out, "agree, rule by rule, on all");
    assert_has(shell(BENCH_SQLITE " --routes 10 --sample 500").out, "a seeded sample of 500 mutants");
}

Test(station, the_benchmark_gives_no_rate_where_verdicts_differ) {
    wheeltap_json("station --routes 10 --tables 1 --output s", 0);
    shell("sed -i 's/: 1\\.\\.2 /: 1..3 /' s/rules/routes.rules");
    const Result result = shell(BENCH_SQLITE " --project s");
    cr_assert(result.status == 1 && !*result.out);
    assert_has(result.err, "by SQLite alone, 'count_approach_and_overlap' detects");
}
