// Which bindings are violations, and which of a mutant's are new. The expected ones follow from the
// definitions.
#include "rules/reference/search.h"
#include "tests/support/support.h"

SUITE(violations);

static const Station *station_of(const char *formula) {
    put("m.mch", "MACHINE m SETS A = {a1, a2, a3}; B = {b1, b2} CONSTANTS f, n PROPERTIES\n"
                 "f : A +-> B & f = {a1 |-> b1} & n : A +-> INTEGER & n = {a1 |-> 1, a2 |-> 62} END");
    put("r.rules", TEXT("rule it [formal] %s", formula));
    return open_workspace("--subject m.mch --rules r.rules", NEED_RULES)->stations->pdata[0];
}

static const Violations *violations_of(const Station *station) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Violations *found = rule_violations(scratch_arena(), station->rules->pdata[0], diagnostics);
    cr_assert(found, "%s", diagnostics_text(diagnostics));
    return found;
}

static void append_value(GString *out, Value value) {
    if (value.tag == VALUE_ANY)
        g_string_append_c(out, '*');
    else if (value.tag == VALUE_PAIR)
        for (uint32_t i = 0; i < value.count; i++)
            append_value(out, value.items[i]);
    else
        g_string_append_printf(out, "%d", (int)value.number);
}

// Elements are written as their indexes, and a variable without a value as *.
static void assert_bindings(const char *formula, const char *expected) {
    const Violations *found = violations_of(station_of(formula));
    g_autoptr(GString) out = g_string_new(NULL);
    for (guint v = 0; v < found->bindings->len; v++) {
        g_string_append(out, v ? " " : "");
        for (uint32_t i = 0; i < found->outermost->count; i++)
            append_value(out, ((const Value *)found->bindings->pdata[v])[i]);
    }
    cr_assert_str_eq(out->str, expected, "%s gives %s", formula, out->str);
}

Test(violations, a_guard_that_is_ill_defined_early_makes_each_value_of_a_later_variable_one) {
    assert_bindings("!(x, y).(x : A & y : {f(x)} => y = b2)", "00 10 11 20 21");
    assert_bindings("!(y, x).(x : A & y : {f(x)} => y = b2)", "00 01 11 02 12");
    assert_bindings("!(x, y).(x : f~[{f(a2)}] & y : B => y = b1)", "00 01 10 11 20 21");
    assert_bindings("!v.(v : {a1 |-> f(a2)} => btrue)", "00 01 10 11 20 21");
    assert_bindings("!v.(v : {b1 |-> (f(a2) |-> a1)} => btrue)",
                    "000 001 002 010 011 012 100 101 102 110 111 112");
}

Test(violations, a_variable_of_an_endless_type_stays_open) {
    assert_bindings("!(x, i).(x : A & i : {n(x)} => i = 62)", "01 2*");
    assert_bindings("!(i, y).(i : {n(a3)} & y : {f(a1)} => i = 1)", "*0 *1");
    assert_bindings("!v.(v : {b1 |-> n(a3)} => btrue)", "*");
    assert_bindings("!v.(v : {n(a3) |-> b1} => btrue)", "*");
    assert_bindings("!v.(v : {{f(a3)}} => btrue)", "*");
}

Test(violations, a_binding_counts_once) {
    assert_bindings("!x.(#y.(x |-> y : A * B) => x = a2)", "0 2");
    assert_bindings("!x.(x : A & #i.(i : 1..2 & n(x) > i) => bfalse)", "1 2");
}

Test(violations, an_open_variable_covers_every_value_and_no_other_binding) {
    const Violations *known = violations_of(station_of("!(x, i, y).(x : A & i : {n(x)} & y : B => y = b1)"));
    const Violations *closed = violations_of(station_of("!(x, i, y).(x : {a1} & i : {1} & y : B => y = b1)"));
    for (int x = 0; x < 3; x++) {
        for (int i = 1; i < 64; i++) {
            for (int y = 0; y < 2; y++) {
                const Value binding[] = {value_number(x), value_number(i), value_number(y)};
                cr_assert_eq(violations_cover(known, binding), x == 2 || (y && i == (x ? 62 : 1)));
                cr_assert_eq(violations_cover(closed, binding), !x && i == 1 && y);
            }
        }
    }
    const Violations *first = violations_of(station_of("!(i, y).(y : B & i : {n(f~(y))} => i = 1)"));
    cr_assert(violations_cover(first, (Value[]){value_number(5), value_number(1)}));
    cr_assert_not(violations_cover(first, (Value[]){value_number(5), value_number(0)}));
}

Test(violations, a_limit_is_no_violation_and_no_detection) {
    const Station *station = station_of("!x.(x : dom(n) => 2 ** n(x) > 0)");
    const Column *column = dataset_column(station->dataset, 1);
    const uint32_t value = value_find(column->values, value_number(63));
    const Mutant mutant = {&(Edit){column, 1, {&value, 1}}, 1};
    Fault fault = {0};
    cr_assert_not(search_detects(((const Rule *)station->rules->pdata[0])->formula, violations_of(station),
                                 &mutant, &fault));
    cr_assert_eq(fault.trouble, TROUBLE_LIMIT);

    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    station = station_of("!x.(x : dom(n) => 4 ** n(x) > 0)");
    cr_assert_null(judge_new(station->dataset, station->rules, diagnostics));
    assert_has(diagnostics_text(diagnostics),
               "'it' cannot be evaluated: '4 ** n(x)' does not fit in 64 bits");
}

Test(violations, adding_a_binding_again_changes_nothing) {
    const Violations *like = violations_of(station_of("!i.(i : 1..2 => i > 0)"));
    Violations *violations = violations_new(scratch_arena(), like->outermost);
    for (int i = 0; i < 400000; i++) // so many that some hash alike
        violations_add(violations, (const Value[]){value_number(i / 2)});
    cr_assert_eq(violations->bindings->len, 200000);
}
