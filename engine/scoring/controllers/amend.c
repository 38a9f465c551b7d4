#include "engine/scoring/controllers/amend.h"

#include "engine/describe.h"
#include "engine/suites/files/files.h"
#include "reports/document.h"

static void copy_test(Suite *to, const Suite *from, size_t test) {
    for (size_t step = suite_start(from, test); step < suite_start(from, test + 1); step++)
        memcpy(suite_add_step(to), suite_inputs(from, step), from->inputs.width + from->outputs.width);
    suite_end_test(to);
}

// The rulings of another suite on the mutants that `wanted` picks, in their order. NULL after an error.
static const Ruling *retry(Arena *arena, const Amendment *amendment, const Suite *suite, bool (*wanted)(Fate),
                           guint *count, Diagnostics *diagnostics) {
    const Venue *venue = amendment->venue;
    Scoring again = *amendment->scoring;
    GArray *mutants = arena_vector(arena, sizeof(Mutant));
    for (guint i = 0; i < again.mutants->len; i++)
        if (wanted(amendment->rulings[i].fate))
            g_array_append_val(mutants, g_array_index(again.mutants, Mutant, i));
    *count = mutants->len;
    again.mutants = mutants;
    again.audit = AUDIT_NONE;
    again.jury = venue->empanel(arena, venue->own, &(Docket){&suite, .count = 1}, diagnostics);
    return again.jury ? scoring_judge(arena, &again, diagnostics) : NULL;
}

static bool store(const Amendment *amendment, const Suite *suite, const char *path, const char *field,
                  json_t *facts, Diagnostics *diagnostics) {
    const json_t *document = amendment->document;
    json_object_update_new(facts, json_pack("{s:o, s:o, s:o}", "file", json_text(path), "test_count",
                                            json_count(suite_tests(suite)), "step_count",
                                            json_count(suite_steps(suite))));
    json_object_set_new(amendment->document, field, facts);
    g_autoptr(json_t) heading =
        json_pack("{s:s, s:O, s:O, s:O}", "command", "score", "version", json_object_get(document, "version"),
                  "inputs", json_object_get(document, "inputs"), field, facts);
    return suite_store(suite, heading, path, suite_writer(suite_format_of(path)), diagnostics);
}

static void read_row(const Ports *ports, const json_t *values, uint8_t *row) {
    for (uint32_t i = 0; i < ports_count(ports); i++) {
        const Port *port = ports_at(ports, i);
        double value = 0;
        port_read(port, json_is_string(values) ? json_string_value(values) : field_text(values, port->name),
                  &value);
        port_put(port, row, value);
    }
}

static void add_killing_test(Suite *suite, const json_t *steps) {
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i);
        if (field_true(step, "reset"))
            suite_end_test(suite);
        uint8_t *row = suite_add_step(suite);
        read_row(&suite->inputs, json_object_get(step, "input"), row);
        read_row(&suite->outputs, json_object_get(step, "output"), row + suite->inputs.width);
    }
    suite_end_test(suite);
}

// Adds it unless it is there already.
static void add_once(Arena *arena, Suite *suite, GHashTable *added, const json_t *steps) {
    const size_t before = suite_tests(suite), first = suite_steps(suite);
    add_killing_test(suite, steps);
    g_autofree char *rows =
        g_base64_encode(suite_inputs(suite, first),
                        (suite_steps(suite) - first) * (suite->inputs.width + suite->outputs.width));
    if (suite_tests(suite) > before + 1 || g_hash_table_add(added, arena_string(arena, rows)))
        return;
    g_array_set_size(suite->starts, (guint)before + 1);
    g_array_set_size(suite->steps, (guint)first);
}

bool amend_extend(const Amendment *amendment, const char *path, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    GHashTable *added = arena_name_table(arena);
    Suite *suite = suite_like(arena, amendment->suite);
    for (size_t test = 0; test < suite_tests(amendment->suite); test++)
        copy_test(suite, amendment->suite, test);
    for (guint i = 0; i < amendment->scoring->mutants->len; i++)
        if (amendment->rulings[i].inquest.test)
            add_once(arena, suite, added, amendment->rulings[i].inquest.test);
    guint survivors = 0;
    const Ruling *rulings = retry(arena, amendment, suite, fate_is_survival, &survivors, diagnostics);
    return rulings && store(amendment, suite, path, "extended",
                            json_pack("{s:o, s:o, s:o}", "added",
                                      json_count(suite_tests(suite) - suite_tests(amendment->suite)),
                                      "survivors", json_count(survivors), "detected",
                                      json_count(rulings_score(rulings, survivors).detected)),
                            diagnostics);
}

// Again and again, the test that kills the most of what is left; among equals, the shortest and then the
// first.
static Word *choose_greedily(Arena *arena, const Amendment *amendment) {
    const Suite *suite = amendment->suite;
    const uint32_t tests = (uint32_t)suite_tests(suite), mutants = amendment->scoring->mutants->len;
    Word *kept = ARENA_ARRAY(arena, Word, bits_words(tests));
    uint32_t *gains = ARENA_ARRAY(arena, uint32_t, tests);
    GArray **victims = ARENA_ARRAY(arena, GArray *, tests);
    bool *dead = ARENA_ARRAY(arena, bool, mutants + 1);
    for (uint32_t test = 0; test < tests; test++)
        victims[test] = arena_vector(arena, sizeof(uint32_t));
    for (uint32_t i = 0; i < mutants; i++)
        for (uint32_t k = 0; k < amendment->rulings[i].kills; k++) {
            const uint32_t test = amendment->rulings[i].killers[k];
            gains[test] = g_array_append_val(victims[test], i)->len;
        }
    for (;;) {
        uint32_t best = 0;
        for (uint32_t test = 1; test < tests; test++)
            if (gains[test] > gains[best] ||
                (gains[test] == gains[best] && suite_length(suite, test) < suite_length(suite, best)))
                best = test;
        if (!gains[best] && bits_any(kept, bits_words(tests)))
            return kept;
        bits_add(kept, best);
        for (guint v = 0; v < victims[best]->len; v++) {
            const uint32_t victim = g_array_index(victims[best], uint32_t, v);
            for (uint32_t k = 0; !dead[victim] && k < amendment->rulings[victim].kills; k++)
                gains[amendment->rulings[victim].killers[k]]--;
            dead[victim] = true;
        }
    }
}

// A mutant that keeps state over a reset dies by a test together with those before it. Keeps so many of those
// for each that escaped, and returns whether any did.
static bool keep_forerunners(const Amendment *amendment, const Ruling *again, uint32_t span, Word *kept) {
    bool escaped = false;
    for (guint i = 0; i < amendment->scoring->mutants->len; i++) {
        const Ruling *ruling = &amendment->rulings[i];
        if (!fate_is_detected(ruling->fate) || fate_is_detected(again++->fate))
            continue;
        escaped = true;
        for (uint32_t back = 0; back <= MIN(span, ruling->killers[0]); back++)
            bits_add(kept, ruling->killers[0] - back);
    }
    return escaped;
}

bool amend_reduce(const Amendment *amendment, const char *path, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    const uint32_t tests = (uint32_t)suite_tests(amendment->suite);
    Word *kept = choose_greedily(arena, amendment);
    for (uint64_t span = 1; span <= 4 * (uint64_t)tests; span *= 2) {
        Suite *suite = suite_like(arena, amendment->suite);
        BITS_EACH(test, kept, bits_words(tests))
            copy_test(suite, amendment->suite, test);
        guint detected = 0;
        const Ruling *again = retry(arena, amendment, suite, fate_is_detected, &detected, diagnostics);
        if (!again) {
            diagnose_note(diagnostics, NOWHERE,
                          "that is in the reduced suite, whose tests rely on those left out");
            return false;
        }
        if (!keep_forerunners(amendment, again, (uint32_t)MIN(span, tests), kept))
            return store(amendment, suite, path, "reduced",
                         json_pack("{s:o, s:o, s:b}", "from", json_count(tests), "detected",
                                   json_count(detected), "complete", false),
                         diagnostics);
    }
    return diagnose_error(
        diagnostics, NOWHERE,
        "some mutants do not fail the same tests from run to run, so the suite cannot be reduced");
}
