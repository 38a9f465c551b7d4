#include "base/random.h"
#include "engine/suites/mealy.h"
#include "tests/support/support.h"

SUITE(mealy);

typedef struct Reading {
    const Mealy *machine;
    const char *messages;
} Reading;

static Reading read_text(const char *path, const char *text) {
    put(path, text);
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Mealy *machine = mealy_read(scratch_arena(), (FileName){.path = path}, diagnostics);
    cr_assert_eq(!machine, diagnostics_errors(diagnostics) > 0);
    return (Reading){machine, TEXT("%s", diagnostics_text(diagnostics))};
}

static const char *listing(Reading reading) {
    const Mealy *machine = reading.machine;
    cr_assert(machine, "%s", reading.messages);
    const char *text = "";
    for (uint32_t at = 0; at < machine->states * machine->inputs; at++)
        text = TEXT("%s(%s,%s,%s,%s)", text, machine->state_names[at / machine->inputs],
                    machine->input_names[at % machine->inputs], machine->output_names[machine->output[at]],
                    machine->state_names[machine->next[at]]);
    return text;
}

static void assert_error(const char *path, const char *text, const char *place, const char *message) {
    const Reading reading = read_text(path, text);
    cr_assert(!reading.machine, "%s", text);
    assert_has(reading.messages, TEXT("%s:%s", path, place));
    assert_has(reading.messages, message);
}

Test(mealy, dot_starts_at_the_marker_and_keeps_names) {
    const Reading reading =
        read_text("m.dot", "digraph { // a -> b\r\n1 [label=\"one\"]\r\n"
                           "1 -> 2 [label=\"a(x, y) / p / q\"]\r\n"
                           "2 -> 1 [label=\"a(x, y)/r\"]; 2 -> 1 [label=\" a(x, y)/r\"]\r\n"
                           "__start0 -> 2 }");
    cr_assert_str_eq(listing(reading), "(2,a(x, y),r,one)(one,a(x, y),p / q,2)");
    cr_assert_str_empty(reading.messages);
    cr_assert_eq(place_position(reading.machine->places[1]).line, 3);
}

Test(mealy, dot_without_a_marker_starts_at_the_first_node) {
    const Reading reading = read_text("m.gv", "digraph { b -> a [label=\"i/o\"]; a -> a [label=\"i/\"] }");
    cr_assert_str_eq(listing(reading), "(b,i,o,a)(a,i,,a)");
    assert_has(reading.messages, "taking the first node, 'b'");
}

Test(mealy, dot_labels_may_be_markup) {
    const Reading reading = read_text(
        "m.dot", "digraph { s -> s [label=<a | b<br />x / y>]\n"
                 "s -> s [label=<<table><tr><td>c&amp;d</td><td>/</td><td>&#x7A;</td></tr></table>>] }");
    cr_assert_str_eq(listing(reading), "(s,a,x / y,s)(s,b,x / y,s)(s,c&d,z,s)");
}

Test(mealy, dot_errors_have_places_and_leave_the_parser_usable) {
    static const char *const CASES[][3] = {
        {"digraph {\na -> b [label=\"i/o\"]\n}", "2:1", "state 'b' has no transition for input 'i'"},
        {"digraph {\na -> a [label=\"i/o\"]\n a -> a [label=\"i/p\"]}", "3:2",
         "two different transitions for input 'i'"},
        {"digraph {\na -> a\n}", "2:1", "needs a label"},
        {"digraph {\na -> a [label=\"/o\"]\n}", "2:1", "names no input"},
        {"digraph {\n__start0 -> a\n__start0 -> b }", "3:1", "second initial state"},
        {"digraph {\n__start0 -> __start0 }", "2:1", "no edge may enter"},
        {"digraph {\n\na -> = b }", "3:6", "syntax error near '='"},
        {"digraph {\na -> a [label=\"i/o]\n}", "2:15", "string is never closed"},
        {"digraph {\na -> a [label=<i/o]\n}", "2:15", "string is never closed"},
        {"digraph { /* a", "1:", "not valid DOT"},
        {"digraph { a } /* a", "1:15", "comment is never closed"},
        {"digraph { a } }", "1:", "not valid DOT"},
        {"digraph { a } digraph { b }", "1:1", "exactly one"},
        {"graph { a -- b }", "1:1", "exactly one"},
        {"", "1:1", "exactly one"},
        {"digraph { __start0 -> a }", "1:1", "no transitions"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        assert_error("m.dot", CASES[i][0], CASES[i][1], CASES[i][2]);
        cr_assert(read_text("m.dot", "digraph { a -> a [label=\"i/o\"] }").machine, "after %s", CASES[i][0]);
    }
}

Test(mealy, csv_gaps_are_self_loops) {
    const Reading reading = read_text("m.CSV", " ; a;b;\n\"up\";\"down / 1\";\ndown\n");
    cr_assert_str_eq(listing(reading), "(up,a,1,down)(up,b,_nop,up)(down,a,_nop,down)(down,b,_nop,down)");
    assert_has(reading.messages, "3 transitions are missing");
}

Test(mealy, csv_errors_have_places) {
    assert_error("m.csv", ";a\nopen;opne/1\n", "2:6", "state 'opne' has no row");
    assert_error("m.csv", ";a\ns;s\n", "2:3", "expected 'next state/output'");
    assert_error("m.csv", ";a;a\ns;s/1\n", "1:4", "input 'a' is listed twice");
    assert_error("m.csv", ";a\ns;s/1\ns;s/1\n", "3:1", "state 's' is listed twice");
    assert_error("m.csv", ";a\n;s/1\n", "2:1", "has no name");
    assert_error("m.csv", ";a\ns;s/1;s/2\n", "2:7", "no input above it");
    assert_error("m.csv", ";a\n", "1:1", "no transitions");
}

Test(mealy, a_drawing_reads_back) {
    const Reading first =
        read_text("m.csv", ";a/b;<c>|&amp\nx\\;\"\"\"y\"\"/p/q\";x\\/\\\n\"\"\"y\"\"\";x\\/é;\n");
    const char *expected = listing(first);
    g_autoptr(GString) drawing = g_string_new(NULL);
    mealy_draw(first.machine, drawing);
    cr_assert_str_eq(listing(read_text("m.dot", drawing->str)), expected);
    cr_assert(mealy_is_named("a.b/m.DOT") && !mealy_is_named("a.dot/m") && !mealy_is_named("m"));
}

// Tries every word of this length.
static bool agree(const Mealy *left, uint32_t a, const Mealy *right, uint32_t b, uint32_t length) {
    for (uint32_t input = 0; length && input < left->inputs; input++) {
        const size_t i = mealy_at(left, a, input), j = mealy_at(right, b, input);
        if (left->output[i] != right->output[j] ||
            !agree(left, left->next[i], right, right->next[j], length - 1))
            return false;
    }
    return true;
}

Test(mealy, the_minimal_machine_agrees_with_brute_force) {
    enum { MOST = 6, INPUTS = 2 };
    for (unsigned round = 0; round < 2000; round++) {
        Random random = random_stream(1, round);
        uint32_t next[MOST * INPUTS], output[MOST * INPUTS];
        const Mealy machine = {
            .states = 1 + round % MOST, .inputs = INPUTS, .outputs = 2, .next = next, .output = output};
        for (uint32_t at = 0; at < MOST * INPUTS; at++) {
            next[at] = random_below(&random, machine.states);
            output[at] = !random_below(&random, 5);
        }
        const Mealy *minimal = mealy_minimal(scratch_arena(), &machine);
        bool right = agree(&machine, 0, minimal, 0, 2 * MOST);
        uint32_t reached = 1;
        for (uint32_t at = 0; at < reached * INPUTS; at++) {
            right &= minimal->next[at] <= reached; // breadth first
            reached += minimal->next[at] == reached;
        }
        for (uint32_t a = 0; a < minimal->states; a++)
            for (uint32_t b = 0; b < a; b++)
                right &= !agree(minimal, a, minimal, b, MOST);
        cr_assert(right && reached == minimal->states, "round %u", round);
    }
}
