// A test suite: each test starts from a reset, and each of its steps gives a value of every input and the
// value that every output must then have. An arena owns it.
#pragma once

#include "engine/suites/ports.h"

#include <jansson.h>

typedef struct Suite {
    Ports inputs;
    Ports outputs;
    bool symbolic;  // of a Mealy machine: one input and one output, both just names
    json_t *table;  // of a route (see `route/table.h`), or NULL
    GArray *starts; // of size_t: the first step of each test, and then the number of steps
    GArray *steps;  // each a row of inputs and then a row of outputs
} Suite;

Suite *suite_new(Arena *arena, Ports inputs, Ports outputs, size_t expected_steps);
Suite *suite_of_symbols(Arena *arena);
Suite *suite_like(Arena *arena, const Suite *other); // empty; it borrows the ports and the table
uint8_t *suite_add_step(Suite *suite);               // zeroed; valid until the next is added
void suite_end_test(Suite *suite);                   // a test without steps is dropped

static inline size_t suite_tests(const Suite *suite) {
    return suite->starts->len - 1;
}

static inline size_t suite_start(const Suite *suite, size_t test) {
    return g_array_index(suite->starts, size_t, test);
}

static inline size_t suite_length(const Suite *suite, size_t test) {
    return suite_start(suite, test + 1) - suite_start(suite, test);
}

static inline size_t suite_steps(const Suite *suite) {
    return suite_start(suite, suite_tests(suite));
}

static inline const uint8_t *suite_inputs(const Suite *suite, size_t step) {
    return (const uint8_t *)suite->steps->data + step * (suite->inputs.width + suite->outputs.width);
}

static inline const uint8_t *suite_outputs(const Suite *suite, size_t step) {
    return suite_inputs(suite, step) + suite->inputs.width;
}

// For a reader: {"input", "output"}, each a symbol or an object from names to values. The caller owns it.
json_t *suite_describe_step(const Suite *suite, size_t step);
