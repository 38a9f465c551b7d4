#include "tests/support/trio.h"

SUITE(complete);

enum { LENGTH = 4, ROUNDS = 21, RULES = 2 };

// Tries every q. `seen` gets, for each instant, a bit for each value that some completion has there.
static int count_completions(const Trio *const *trios, Trace trace, int *seen) {
    int count = 0;
    for (int word = 0; word < 1 << LENGTH; word++) {
        bool holds = true;
        for (int t = 0; t < LENGTH; t++)
            trace.q[t] = word >> t & 1;
        for (int i = 0; i < RULES; i++) {
            Kleene truths[LONGEST_TRACE];
            trio_evaluate(trios[i], &trace, truths);
            for (int t = 0; t < LENGTH; t++)
                holds = holds && truths[t] != KLEENE_FALSE;
        }
        for (int t = 0; holds && t < LENGTH; t++)
            seen[t] |= 1 << trace.q[t];
        count += holds;
    }
    return count;
}

static void mark(const json_t *track, bool free, int *found) {
    for (size_t i = 0; i < field_size(track, "spans"); i++) {
        const json_t *span = field_item(track, "spans", i);
        for (json_int_t t = json_integer_value(json_array_get(span, 0));
             t <= json_integer_value(json_array_get(span, 1)); t++)
            found[t - TRACE_START] =
                free ? 3 : 1 << g_str_equal(text_or_empty(json_array_get(span, 2)), "TRUE");
    }
}

Test(complete, it_agrees_with_trying_every_output) {
    Random random = random_stream(3, 0);
    for (int round = 0; round < ROUNDS;) {
        const Trace trace = trace_random(&random, LENGTH);
        const Trio *const trios[RULES] = {trio_random(&random, 2), trio_random(&random, 3)};
        int expected[LENGTH] = {0}, found[LENGTH] = {0};
        const int count = count_completions(trios, trace, expected);
        if (MIN(count, 2) != round % 3 || count == 1 << LENGTH)
            continue;
        trace_put(&trace, false);
        put("t.rules", TEXT("%s%s", trio_rule(trios[0], 0), trio_rule(trios[1], 1)));
        const json_t *document = wheeltap_json("complete", count != 1);
        cr_assert_str_eq(field_text(document, "completions"), !count       ? "none"
                                                              : count == 1 ? "one"
                                                                           : "several");
        mark(field_item(document, "forced", 0), false, found);
        mark(field_item(document, "unforced", 0), true, found);
        cr_assert_arr_eq(found, expected, sizeof found, "%s%s", contents("t.rules"), contents("t.csv"));
        round++;
    }
}

static void put_counter(const char *rules) {
    put("wheeltap.yaml", "rules: [t.rules]\nsubject: [t.facts]\ntypes: {Lamp: [a, b, c]}\n"
                         "history: {inputs: {go: BOOL}, outputs: {n: INTEGER, pick: Lamp, on: Lamp -> BOOL}, "
                         "fixed: {watts: Lamp -> NATURAL}}\n");
    put("t.facts", "default go = FALSE\ngo : [2]\ninstants : [1..5]\nwatts(a) = 40 watts(b) = 60\n");
    put("t.rules", rules);
}

Test(complete, each_operator_is_grounded_as_it_is_evaluated) {
    const char *const cases[][2] = {
        {"n / 2 = -3 & n /= -6", "-7"},
        {"n mod 5 = 4 & n < 5", "4"},
        {"12 / n = 12 or (n = 0 & btrue)", "1"},
        {"n = watts(pick) & pick /= a", "60"},
        {"n = card({l | on(l)}) & on~[{TRUE}] = Lamp - {pick}", "2"},
        {"n = SIGMA(l).(l : dom(watts) & on(l) | watts(l)) & ran(on) = {TRUE}", "100"},
        {"max({n, 3}) = 5 & min({n, 9}) = n", "5"},
        {"LET m BE m = -n IN m * 3 = 12 END", "-4"},
        {"#m.(m = succ(n) & m : NATURAL1 & m : 0..1)", "0"},
        {"n = IF on(pick) THEN 1 ELSE 2 END & dom(on |> {TRUE}) <<: {a}", "2"},
        {"pick |-> n : watts & card({n, 40}) = 2", "60"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_counter(TEXT("rule r [formal] %s\n", cases[i][0]));
        assert_json(json_object_get(field_item(wheeltap_json("complete", 1), "forced", 0), "spans"),
                    TEXT("[[1,5,'%s']]", cases[i][1]));
    }
}

Test(complete, a_conflict_is_minimal_and_has_its_instants) {
    put_counter("rule reset [formal] go => n = 0\nrule count [formal] n = Past(n, 1) + 1\n"
                "rule lit [formal] on(a)\nrule low [formal] n < 2\n");
    const json_t *document = wheeltap_json("complete --output t.json", 1);
    g_autoptr(GString) named = g_string_new(NULL);
    for (size_t i = 0; i < field_size(document, "conflict"); i++)
        g_string_append_printf(named, "%s@%d ", field_text(field_item(document, "conflict", i), "rule"),
                               (int)field_count(field_item(document, "conflict", i), "instant"));
    cr_assert_str_eq(named->str, "reset@2 count@3 count@4 low@4 ");
    cr_assert_not(g_file_test("t.json", G_FILE_TEST_EXISTS));
    assert_has(wheeltap("complete").out, "No completion.");
}

Test(complete, a_test_says_which_expectations_are_not_forced) {
    put_counter("rule r [formal] pick = a & ran(on) = {TRUE} & n : 0..1 & (go or n = 0)\n");
    const Result result = wheeltap("complete --output t.json");
    cr_assert_eq(result.status, 1);
    assert_has(result.out, "More than one completion: 1 of 25 open cells not forced, 1 of them in outputs.");
    assert_has(result.out, "At instant 2, for one, n may be");
    assert_has(result.err, "the rules do not force 1 of the values that 't.json' expects");
    assert_has(contents("t.json"),
               "\"unforced\": [{\"name\": \"n\", \"internal\": false, \"spans\": [[2, 2, ");
}

Test(complete, what_cannot_be_done_is_refused) {
    put_counter("rule r [formal] 2 ** n = 8\n");
    assert_refused("complete", "t.rules:1:17: error: the rule 'r' cannot be given to Z3: '2 ** n'");
    put_counter("rule r [formal] n = 1\n");
    assert_refused("complete --history t.facts", "inputs are never written");
    put("notes.csv", "mine");
    assert_refused("complete --history notes.csv", "is not a log");
    assert_refused("rate", "'n' has no value at instant 1");
    assert_refused("complete " EIGHT_ROUTES, "nothing here depends on time");
}

Test(complete, its_test_scores_a_controller) {
    put("wheeltap.yaml",
        "rules: [t.rules]\nreference: [t.facts]\nhistory: {inputs: {n: INTEGER}, outputs: {high: BOOL}}\n");
    put("t.facts", "n = 1 : [1]  n = 2 : [2]  n = 3 : [3]\n");
    put("t.rules", "rule r [formal] high <=> n > 2\n");
    put("high.c", "int high(int n) { return n > 2; }\n");
    put("ports.c", "#include <wheeltap_controller.h>\nint high(int n);\nvoid controller_reset(void) {}\n"
                   "void controller_step(void) { wheeltap_write(wheeltap_output(\"high\"), "
                   "high(wheeltap_read(wheeltap_input(\"n\")))); }\n");
    cr_assert_eq(wheeltap("complete --output t.json").status, 0);
    const Result result = wheeltap("score --source high.c --build 'cc -c high.c' --test '" PROGRAM
                                   " run t.json --source high.c --source ports.c'");
    cr_assert_eq(result.status, 0, "%s", result.err);
    assert_has(result.out, "100%");
}
