#include "base/random.h"
#include "engine/suites/blueprint.h"
#include "engine/suites/drawing/boundary.h"
#include "engine/suites/drawing/partition.h"
#include "tests/support/support.h"

#include <math.h>

SUITE(model);

#define SMALL_INPUTS "input a, b : BOOL\ninput e : {P, Q, R}\ninput x : -3..4\ninput y : 0..3\n"

static Blueprint *read_model(const char *text) {
    put("m.model", text);
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    Blueprint *blueprint = blueprint_read(scratch_arena(), (FileName){.path = "m.model"}, diagnostics);
    cr_assert(blueprint, "%s\n%s", text, diagnostics_text(diagnostics));
    return blueprint;
}

static Blueprint *with_guard(const char *inputs, const char *guard) {
    return read_model(
        TEXT("%s\noutput o : BOOL\nstate S when %s goto T\nstate T set o = TRUE", inputs, guard));
}

static Proposition first_guard(const Blueprint *blueprint) {
    return mode_move(model_mode(blueprint->abstraction->model, 0), 0)->guard;
}

static Suite *suite_by(Blueprint *blueprint, Strategy strategy, unsigned extra_states, uint64_t seed) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Recipe recipe = {METHOD_WP, extra_states, strategy, seed, 1000000};
    Suite *suite = blueprint_suite(scratch_arena(), blueprint, &recipe, NULL, diagnostics);
    cr_assert(suite, "%s", diagnostics_text(diagnostics));
    return suite;
}

// Sets the inputs to the vector with this number. False past the last.
static bool assign(const Model *model, uint32_t number, double *values) {
    for (uint32_t i = 0; i < ports_count(&model->inputs); i++) {
        const Port *port = ports_at(&model->inputs, i);
        const uint32_t size = (uint32_t)(port->high - port->low) + 1;
        values[i] = port->low + number % size;
        number /= size;
    }
    logic_assign(model->logic, values);
    return !number;
}

static const char *solutions(const Model *model, Proposition proposition) {
    const char *text = "";
    double values[8];
    for (uint32_t number = 0; assign(model, number, values); number++)
        for (uint32_t i = 0; logic_holds(model->logic, proposition) && i < ports_count(&model->inputs); i++)
            text = TEXT("%s%s%g", text, i ? "," : *text ? " " : "", values[i]);
    return text;
}

static const char *random_guard(Random *random, int depth) {
    static const char *const ATOMS[] = {"a = TRUE",        "b /= a",          "e = P",          "e : {Q, R}",
                                        "x < y",           "x + y = 3",       "x * y > 2",      "x / 2 = -1",
                                        "y mod 2 = 1",     "x : 0..y",        "x /: {-3, 4}",   "-x >= y - 1",
                                        "min({x, y}) = 1", "max({x, 2}) > y", "b = bool(x > 0)"};
    static const char *const JOINTS[] = {"&", "or", "=>", "<=>"};
    if (!depth)
        return ATOMS[random_below(random, G_N_ELEMENTS(ATOMS))];
    const char *left = random_guard(random, (int)random_below(random, (uint32_t)depth));
    const char *right = random_guard(random, depth - 1);
    const char *sign = random_below(random, 3) ? "" : "not";
    return TEXT("%s((%s) %s (%s))", sign, left, JOINTS[random_below(random, 4)], right);
}

Test(model, guards_mean_what_they_mean_in_rules) {
    Random random = random_stream(1, 0);
    put("e.mch", "MACHINE e SETS E = {P, Q, R} END");
    for (int round = 0; round < 25; round++) {
        const char *guard = random_guard(&random, 3);
        const Blueprint *blueprint = with_guard(SMALL_INPUTS, guard);
        const Model *model = blueprint->abstraction->model;
        double values[8];
        int count = 0;
        for (uint32_t number = 0; assign(model, number, values); number++)
            count += logic_holds(model->logic, first_guard(blueprint));
        const Result result =
            wheeltap(TEXT("eval --reference e.mch 'card({a, b, e, x, y | a : BOOL & b : BOOL & "
                          "e : E & x : -3..4 & y : 0..3 & (%s)})'",
                          guard));
        cr_assert_str_eq(result.out, TEXT("%d\n", count), "%s: %s%s", guard, result.out, result.err);
    }
}

// Free of livelocks: only the last mode leads back, and only while `a` is false, which the first waits for.
static const char *random_model(Random *random) {
    const char *text = SMALL_INPUTS "output o : 0..3\noutput p : BOOL\n";
    for (int mode = 0; mode < 3; mode++) {
        const char *first = random_guard(random, 1), *second = random_guard(random, 1);
        const char *also = mode ? "" : "a & ";
        text =
            TEXT("%sstate S%d set o = %u\n when %s(%s) goto S%d\n when %snot(%s) & (%s) goto S3 set p = %u\n",
                 text, mode, random_below(random, 4), also, first, mode + 1, also, first, second, mode % 2);
    }
    return TEXT("%sstate S3 set o = 3\n when not(a) & (%s) goto S0", text, random_guard(random, 1));
}

// Where one input vector takes each state, which is a mode and a row of two outputs. Adds new states.
static const char *effect(const Model *model, GPtrArray *states, const double *values) {
    const char *text = "";
    for (guint i = 0; i < states->len; i++) {
        unsigned mode = 0;
        double o = 0, p = 0;
        const char *state = states->pdata[i];
        mode = (unsigned)(state[0] - '0'), o = state[1] - '0', p = state[2] - '0';
        uint8_t row[16] = {0};
        port_put(ports_at(&model->outputs, 0), row, o);
        port_put(ports_at(&model->outputs, 1), row, p);
        mode = model_step(model, mode, values, row);
        char *next = TEXT("%u%g%g", mode, port_get(ports_at(&model->outputs, 0), row),
                          port_get(ports_at(&model->outputs, 1), row));
        if (!g_ptr_array_find_with_equal_func(states, next, g_str_equal, NULL))
            g_ptr_array_add(states, next);
        text = TEXT("%s%s", text, next);
    }
    return text;
}

static uint32_t only_class(const Abstraction *abstraction) {
    uint32_t found = 0, count = 0;
    for (uint32_t i = 0; i < abstraction->machine.inputs; i++)
        if (logic_holds(abstraction->model->logic, abstraction->classes[i]))
            found = i, count++;
    cr_assert_eq(count, 1);
    return found;
}

Test(model, classes_and_pieces_are_those_of_trying_every_input) {
    Random random = random_stream(2, 0);
    for (int round = 0; round < 20; round++) {
        const Abstraction *abstraction = read_model(random_model(&random))->abstraction;
        const Model *model = abstraction->model;
        const GArray *pieces = partition_refine(abstraction);
        GPtrArray *states = arena_list(scratch_arena());
        g_ptr_array_add(states, TEXT("0%g0", port_get(ports_at(&model->outputs, 0), model->initial)));
        double values[8];
        for (guint known = 0; known < states->len;) {
            known = states->len;
            for (uint32_t number = 0; assign(model, number, values); number++)
                effect(model, states, values);
        }
        cr_assert_eq(abstraction->machine.states, states->len);
        g_autoptr(GHashTable) classes = g_hash_table_new(g_str_hash, g_str_equal);
        for (uint32_t number = 0; assign(model, number, values); number++) {
            const uint32_t class = only_class(abstraction);
            char *key = (char *)effect(model, states, values);
            if (!g_hash_table_contains(classes, key))
                g_hash_table_insert(classes, key, GUINT_TO_POINTER(class));
            cr_assert_eq(GPOINTER_TO_UINT(g_hash_table_lookup(classes, key)), class);
            int within = 0;
            for (guint i = 0; i < pieces->len; i++)
                if (logic_holds(model->logic, g_array_index(pieces, Piece, i).holds))
                    within += g_array_index(pieces, Piece, i).class == class ? 1 : 2;
            cr_assert_eq(within, 1);
        }
        cr_assert_eq(abstraction->machine.inputs, g_hash_table_size(classes));
    }
}

static const char *boundary(const char *inputs, const char *guard) {
    const Blueprint *blueprint = with_guard(inputs, guard);
    const Model *model = blueprint->abstraction->model;
    return solutions(model, boundary_of(boundaries_new(model->logic), first_guard(blueprint)));
}

Test(model, the_boundary_is_the_papers) {
    cr_assert_str_eq(boundary("input a, b, c : BOOL", "a & (b or c)"), "1,1,0 1,0,1");
    cr_assert_str_eq(boundary("input a, b, c : BOOL", "not(a & b & c)"), "1,1,0 1,0,1 0,1,1");
    cr_assert_str_eq(boundary("input x : 0..20", "x > 5"), "6");
    cr_assert_str_eq(boundary("input x : 0..20", "x <= 5 or x >= 15"), "5 15");
    cr_assert_str_eq(boundary("input x : 0..20", "x /= 5"), "4 6");
    cr_assert_str_eq(boundary("input x, y : 0..3", "x < y"), "0,1 1,2 2,3");
}

static bool starts_a_test(const Suite *suite, double value) {
    for (size_t test = 0; test < suite_tests(suite); test++)
        if (port_get(ports_at(&suite->inputs, 0), suite_inputs(suite, suite_start(suite, test))) == value)
            return true;
    return false;
}

static void assert_hit(const char *input, const char *guard, const double *edges, size_t count) {
    Blueprint *blueprint = with_guard(input, guard);
    const Suite *refined = suite_by(blueprint, STRATEGY_REFINED, 0, 0);
    const Suite *halved = suite_by(blueprint, STRATEGY_BOUNDARY, 7, 0);
    const Suite *random = suite_by(blueprint, STRATEGY_MEMBERS, 7, 0);
    for (size_t i = 0; i < count; i++) {
        cr_assert(starts_a_test(refined, edges[i]) && starts_a_test(halved, edges[i]), "%s: %a", guard,
                  edges[i]);
        cr_assert(!starts_a_test(random, edges[i]), "%s: %a", guard, edges[i]);
    }
}

Test(model, guards_are_hit_one_step_from_each_edge) {
    assert_hit("input n : -1000000000..1000000000", "n > 77 & n <= 123456789",
               (double[]){77, 78, 123456789, 123456790}, 4);
    assert_hit("input v : FLOAT 0..400", "v > 80.1", (double[]){80.1, nextafter(80.1, 400)}, 2);
    assert_hit("input v : FLOAT -400..400", "v >= -2.5 & v < 160",
               (double[]){nextafter(-2.5, -400), -2.5, nextafter(160, 0), 160}, 4);
    assert_hit("input v : FLOAT 0..400", "2 * v > 100", (double[]){50, nextafter(50, 400)}, 2);
}

Test(model, half_of_the_members_are_on_the_boundary) {
    const Suite *suite = suite_by(with_guard("input n : 0..1000000", "n < 500000"), STRATEGY_BOUNDARY, 7, 3);
    size_t edges = 0;
    for (size_t test = 0; test < suite_tests(suite); test++)
        edges += fabs(port_get(ports_at(&suite->inputs, 0), suite_inputs(suite, suite_start(suite, test))) -
                      499999.5) < 1;
    cr_assert_float_eq((double)edges / (double)suite_tests(suite), 0.5, 0.1);
}

Test(model, classes_do_not_depend_on_the_number_of_vectors) {
    const char *names = "i0", *all = "i0";
    for (int i = 1; i < 200; i++)
        names = TEXT("%s, i%d", names, i), all = TEXT("%s & i%d", all, i);
    cr_assert_eq(with_guard(TEXT("input %s : BOOL", names), all)->machine->inputs, 2);
}

static void assert_bad(const char *text, const char *message) {
    put("m.model", text);
    assert_refused("generate m.model", message);
}

Test(model, overlaps_and_livelocks_have_a_witness) {
    assert_bad(
        "input x : 0..100\noutput o : BOOL\nstate S\n when x <= 40 goto T\n when x >= 40 goto T\nstate T",
        "m.model:5:7: error: two guards of state 'S' overlap: both hold for x = 40");
    assert_bad("input v : FLOAT 0..9\ninput u : BOOL\noutput o : BOOL\nstate S\n when v >= 2.5 goto T\n"
               "state T\n when v <= 2.5 goto S",
               "goes round for ever for v = 2.5\n");
    assert_bad("input a : BOOL\noutput o : BOOL\nstate S when a goto S", "livelock: S → S");
}

Test(model, mistakes_have_a_place_and_a_cause) {
    const char *head = "input speed : 0..9\ninput e : {ON, OFF}\noutput o : BOOL\nstate S\n";
    assert_bad(TEXT("%s when sped > 1 goto S", head), "m.model:5:7: error");
    assert_bad(TEXT("%s when sped > 1 goto S", head), "did you mean 'speed'?");
    assert_bad(TEXT("%s when speed > 1 goto T", head), "there is no state 'T'");
    assert_bad(TEXT("%s when e = 1 goto S", head), "m.model:5:");
    assert_bad(TEXT("%s when speed / speed = 1 goto S", head), "m.model:5:");
    assert_bad(TEXT("%s set o = 2", head), "m.model:5:10: error");
    assert_bad(TEXT("%sstate S", head), "there is a state 'S' already");
    assert_bad("input a, a : BOOL\noutput o : BOOL\nstate S", "declared twice");
    assert_bad("input a : 5..1\noutput o : BOOL\nstate S", "m.model:1:");
    assert_bad("", "m.model");
}

Test(model, what_no_test_can_cover_is_said) {
    put("m.model", "input x : 0..9\noutput o : BOOL\nstate S when x > 9 goto T\nstate T set o = TRUE");
    const Result result = wheeltap("generate m.model");
    assert_has(result.err, "no input satisfies this guard");
    assert_has(result.err, "nothing leads to state 'T'");
}
