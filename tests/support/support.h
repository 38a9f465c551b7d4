// What all tests share. Each test runs in a process of its own, which has a scratch folder as its current
// one.
#pragma once

#include "engine/workspace.h"
#include "reports/document.h"

#include <criterion/criterion.h>

#define SHARED ROOT "/../shared"
#define JUNCTION ROOT "/examples/junction"
#define EIGHT_ROUTES ROOT "/examples/eight-routes"
#define CARLISLE_DATA                                                                                        \
    "--reference " SHARED "/data/carlisle/layout.mch --subject " SHARED "/data/carlisle/signalling.mch"
#define CARLISLE "--rules " SHARED "/cases/carlisle/draft.rules " CARLISLE_DATA

#define SUITE(name) TestSuite(name, .init = scratch_enter, .fini = scratch_leave, .timeout = 300)
#define NEEDS_SHARED()                                                                                       \
    if (!g_file_test(SHARED, G_FILE_TEST_IS_DIR))                                                            \
    cr_skip_test("there is no ../shared")

void scratch_enter(void);
void scratch_leave(void);
Arena *scratch_arena(void); // lasts as long as the test
#define TEXT(...) arena_printf(scratch_arena(), __VA_ARGS__)

void put(const char *path, const char *text);
void put_bytes(const char *path, const char *bytes, size_t size);
const char *contents(const char *path);

typedef struct Result {
    int status;
    const char *out;
    const char *err;
} Result;

Result shell(const char *command); // `wheeltap` is on its PATH
Result wheeltap(const char *arguments);
json_t *wheeltap_json(const char *arguments, int status); // without its "environment"
const char *compact(const json_t *value);                 // with ' for "
const json_t *find_item(const json_t *list, const char *key, const char *text);
const json_t *find_row(const json_t *rows, const char *column, const char *kind);

// Opens what these arguments of `rate` name. It must load.
Workspace *open_workspace(const char *arguments, unsigned needs);

#define assert_has(text, part) cr_assert(strstr((text), (part)), "no \"%s\" in:\n%s", (part), (text))
#define assert_lacks(text, part) cr_assert(!strstr((text), (part)), "\"%s\" in:\n%s", (part), (text))
#define assert_json(value, expected) cr_assert_str_eq(compact(value), (expected), "got %s", compact(value))
// The command must exit with 2, print nothing, and say this.
void assert_refused(const char *arguments, const char *message);
