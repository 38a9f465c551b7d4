// What tests of the readers share.
#pragma once

#include "tests/support/support.h"

// Every column that `show` gives for these arguments, as "name{'key':['value']} name{…}".
const char *shown(const char *arguments);
#define assert_shown(arguments, expected)                                                                    \
    cr_assert_str_eq(shown(arguments), (expected), "got %s", shown(arguments))
const json_t *shown_cells(const json_t *document, const char *column); // which must be there

// Writes a wheeltap.yaml whose only subject is this file, with these entries under `tables`.
void put_project(const char *file, const char *tables);
void zip_folder(const char *folder, const char *archive);
// Each line of each block of output in a page must be in the text.
void assert_prints_blocks(const char *text, const char *page);
