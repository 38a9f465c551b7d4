// Rules that random ones seldom are, each on stations of every size.
#include "tests/support/verdicts.h"

SUITE(corners);

static const Station *station_of(Random *random, const char *file, unsigned as, unsigned bs) {
    g_auto(GStrv) lines = g_strsplit(contents(TEXT(ROOT "/tests/data/rules/%s", file)), "\n", -1);
    g_autoptr(GPtrArray) predicates = g_ptr_array_new();
    for (char **line = lines; *line; line++)
        if (**line && !g_str_has_prefix(*line, "//"))
            g_ptr_array_add(predicates, *line);
    sized_station(random, as, bs);
    put("wheeltap.yaml", "rules: [random.rules]\nreference: [layout.mch]\n"
                         "subject: [tables.mch, lists.csv, " ROOT "/tests/data/rules/more.mch]\n"
                         "tables: {lists.csv: {key: A, columns: {l: {type: B, cell: list}}}}\n");
    return station_with(predicates);
}

static void compare(const char *file, unsigned seed, unsigned as, unsigned bs, unsigned effort,
                    bool compiled) {
    Random random = random_stream(seed, 4);
    const Station *station = station_of(&random, file, as, bs);
    Compared verdicts = {0};
    if (compiled)
        compile_judge(station);
    compare_mutants(station, &random, effort, &verdicts);
    compare_sweeps(station, &random, effort, &verdicts);
    cr_assert(verdicts.of[true] && verdicts.of[false]);
}

Test(corners, agree_on_stations_of_each_size) {
    for (unsigned seed = 0; seed < 4; seed++)
        compare("corners.txt", seed, 4, 4, 60, false);
    compare("corners.txt", 4, 9, 9, 100, false);
    compare("corners.txt", 5, 4, 70, 40, false);
    compare("corners.txt", 6, 70, 5, 30, false);
}

Test(corners, agree_where_relations_are_too_large_for_rows_of_bits) {
    compare("sparse.txt", 8, 1030, 4100, 6, false);
}

Test(corners, agree_over_several_words_of_bits_also_compiled) {
    compare("forms.txt", 9, 6, 300, 30, false);
    compare("forms.txt", 10, 70, 70, 30, true);
}

Test(corners, compiled_ones_do_too) {
    compare("corners.txt", 7, 5, 70, 100, true);
}

Test(corners, agree_on_a_lone_column_without_a_layout) {
    put("routes.csv", "Route,Length\nR1,3\nR2,5\nR3,5\n");
    put("wheeltap.yaml", "rules: [random.rules]\nsubject: [routes.csv]\n");
    g_autoptr(GPtrArray) predicates = g_ptr_array_new();
    g_ptr_array_add(predicates, "!x.(x : dom(Length) => Length(x) > 2)");
    g_ptr_array_add(predicates, "card(Length~[{5}]) = 2");
    Random random = random_stream(0, 4);
    Compared verdicts = {0};
    compare_mutants(station_with(predicates), &random, 100, &verdicts);
    cr_assert(verdicts.of[true] && verdicts.of[false]);
}
