// What the fast evaluator promises beside its verdicts: how little it runs. Runs are counted, and the
// expected counts follow from the shape of the data.
#include "gp/families.h"
#include "rules/fast/prepared.h"
#include "tests/support/verdicts.h"

SUITE(work);

enum { AS = 8, BS = 70, KEY = 2 };

static unsigned runs;      // of instances
static unsigned fallbacks; // operands that the reference evaluator asked for

static Value counted_hole(Evaluation *evaluation, const Term *term) {
    fallbacks++;
    return general_hole(evaluation, term);
}

static int64_t counted_run(const Term *term, Frame *frame) {
    runs++;
    frame->evaluation.hole = counted_hole;
    return term->run.number(term, frame);
}

static const char *listing(const char *pattern, unsigned count) {
    g_autoptr(GString) out = g_string_new(NULL);
    for (unsigned i = 0; i < count; i++)
        g_string_append_printf(g_string_append(out, i ? ", " : ""), pattern, i, (i + 1) % AS);
    return TEXT("{%s}", out->str);
}

// Each a has the b of its number and the next, and `own` gives each b a z of its own.
static const Station *regular_station(const char *predicate) {
    const char *next = listing("a%1$u |-> a%2$u", AS), *two = listing("a%1$u |-> b%1$u, a%1$u |-> b%2$u", AS);
    put("layout.mch", TEXT("MACHINE layout SETS A = %s; B = %s; Z = %s CONSTANTS lr, lh, own PROPERTIES\n"
                           "lr : A <-> B & lr = %s & lh : A <-> A & lh = %s & own : B <-> Z & own = %s END",
                           listing("a%u", AS), listing("b%u", BS), listing("z%u", BS), two, next,
                           listing("b%1$u |-> z%1$u", BS)));
    put("tables.mch",
        TEXT("MACHINE tables SEES layout CONSTANTS r, r2, h, t, n, s, q PROPERTIES\n"
             "r : A <-> B & r = %s & r2 : A <-> B & r2 = %s & h : A <-> A & h = %s & t : A +-> B & t = %s &\n"
             "n : A +-> INTEGER & n = %s & s : A +-> POW(B) & s = %s & q : A +-> seq(B) & q = %s END",
             two, two, next, listing("a%1$u |-> b%1$u", AS), listing("a%1$u |-> %1$u", AS),
             listing("a%1$u |-> {b%1$u}", AS), listing("a%1$u |-> [b%1$u, b%2$u]", AS)));
    put("wheeltap.yaml", "rules: [random.rules]\nreference: [layout.mch]\nsubject: [tables.mch]\n");
    g_autoptr(GPtrArray) predicates = g_ptr_array_new();
    g_ptr_array_add(predicates, (void *)predicate);
    const Station *station = station_with(predicates);
    const GPtrArray *parts = station->judge->lowering.parts;
    for (guint i = 0; i < parts->len; i++)
        ((Part *)parts->pdata[i])->run = counted_run;
    runs = fallbacks = 0;
    return station;
}

// The faults that bring a value into the cell of a2.
static Family family_in(const Station *station, const char *name) {
    const Column *column = g_hash_table_lookup(station->dataset->column_names, name);
    const Damage damage = strchr("tn", *name) ? DAMAGE_REPLACE : DAMAGE_ADD;
    return family_of(scratch_arena(), (Pick){column, KEY, damage, 0});
}

// Judges the last member of that family, which is far from all that the cell had.
static unsigned judge_one(const Station *station, const char *name) {
    const Family family = family_in(station, name);
    uint32_t room[4];
    const Edit edit = family_member(&family, family.column->values.count - 1, room);
    const Mutant mutant = {&edit, 1};
    g_autoptr(Checker) checker = checker_new(station->judge);
    checker_load(checker, &mutant);
    return checker_count(checker, 0, UINT32_MAX);
}

typedef struct Expectation {
    char column[4];
    unsigned numbers[3];
    const char *predicate;
} Expectation;

// The lines of a file, which are a column, some numbers, ": " and a predicate.
static GArray *expectations(const char *file) {
    g_auto(GStrv) lines = g_strsplit(contents(TEXT(ROOT "/tests/data/rules/%s", file)), "\n", -1);
    GArray *all = arena_vector(scratch_arena(), sizeof(Expectation));
    for (char **line = lines; *line; line++) {
        if (!**line || g_str_has_prefix(*line, "//"))
            continue;
        Expectation one = {.predicate = TEXT("%s", strchr(*line, ':') + 2)};
        char *at = strchr(*line, ' ');
        memcpy(one.column, *line, (size_t)(at - *line));
        for (size_t i = 0; i < G_N_ELEMENTS(one.numbers); i++)
            one.numbers[i] = (unsigned)strtoul(at, &at, 10);
        g_array_append_val(all, one);
    }
    cr_assert_gt(all->len, 10);
    return all;
}

Test(work, a_mutant_reruns_only_the_instances_that_read_what_it_changed) {
    const GArray *all = expectations("reruns.txt");
    for (guint i = 0; i < all->len; i++) {
        const Expectation *one = &g_array_index(all, Expectation, i);
        const Station *station = regular_station(one->predicate);
        judge_one(station, one->column);
        const unsigned instances = station->judge->rules->instances->len;
        if (instances != one->numbers[0] || runs != one->numbers[1] || fallbacks > one->numbers[2])
            cr_expect_fail("%u %u %u: %s", instances, runs, fallbacks, one->predicate);
    }
}

Test(work, a_sweep_runs_one_of_each_class_of_values_that_fare_alike) {
    const GArray *all = expectations("classes.txt");
    for (guint i = 0; i < all->len; i++) {
        const Expectation *one = &g_array_index(all, Expectation, i);
        const Station *station = regular_station(one->predicate);
        const Family family = family_in(station, one->column);
        g_autoptr(Checker) checker = checker_new(station->judge);
        Word detected[2];
        checker_sweep(checker, 0, &family, detected);
        if (runs > one->numbers[0])
            cr_expect_fail("%u runs: %s", runs, one->predicate);
    }
}

static void assert_limit_is_told(Checker *checker, const char *words) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    cr_assert_not(checker_sound(checker, diagnostics), "%s", words);
    assert_has(diagnostics_text(diagnostics), words);
}

// The values of n that a fault may bring go up to 8.
Test(work, a_mutant_that_passes_a_limit_is_told_of_and_is_no_detection) {
    static const char *const CASES[][2] = {
        {"!x.(x : A => #i.(i : 1..1 + 4194304 * (n(x) / 8) & i * i = 1))", "four million"},
        {"!x.(x : A => 2 ** (8 * n(x)) > 0)", "64 bits"},
        {"!x.(x : A => card(lr[{x}]) < 2 ** (8 * max(ran(n))))", "64 bits"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const Station *station = regular_station(CASES[i][0]);
        const Family family = family_in(station, "n");
        g_autoptr(Checker) checker = checker_new(station->judge);
        Word detected = 0;
        cr_assert(checker_sound(checker, NULL));
        checker_sweep(checker, 0, &family, &detected);
        cr_assert_not(bits_has(&detected, family.column->values.count - 1));
        assert_limit_is_told(checker, CASES[i][1]);
    }
    const Station *station = regular_station("!x.(x : A => 2 ** (21 * card(r[{x}])) > 0)");
    const Family family = family_in(station, "r");
    g_autoptr(Checker) checker = checker_new(station->judge);
    Word detected[2];
    checker_sweep(checker, 0, &family, detected);
    cr_assert_not(bits_any(detected, 2));
    assert_limit_is_told(checker, "64 bits");
    cr_assert_eq(
        judge_one(regular_station("!x.(x : A => #i.(i : 1..1 + 4194303 * (n(x) / 8) & i * i = 1))"), "n"), 0);
}

Test(work, what_cannot_be_listed_ahead_is_left_for_each_mutant) {
    const Station *station = regular_station(
        "!x.(x : A & card(r[{x}]) > 2 => !i.(i : 1..5000000 - 4999999 * card(lr[{x}] /\\ {b2}) => i < 0))");
    cr_assert_eq(station->judge->rules->instances->len, AS);
    cr_assert_eq(judge_one(station, "r"), 1);
    station = regular_station("card(r[{a2}]) > 2 => (1..5000000) \\/ {0} = {0}");
    cr_assert_eq(judge_one(station, "r2"), 0);
}

Test(work, new_violations_are_counted_up_to_enough) {
    const Station *station = regular_station("!(x, i).(x : A & i : 1..5 * (card(r[{x}]) - 2) => i = 2)");
    cr_assert_eq(judge_one(station, "r"), 4);
}
