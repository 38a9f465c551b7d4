// The review sheet of a `mine` run: a row for each group, and under it one for each survivor that is shown.
#pragma once

#include "reports/text/page.h"

typedef enum ReviewColumn {
    REVIEW_ID,
    REVIEW_VERDICT,
    REVIEW_REASON,
    REVIEW_WHAT,
    REVIEW_COUNT,
    REVIEW_COLUMN,
    REVIEW_KEY,
    REVIEW_BEFORE,
    REVIEW_AFTER,
    REVIEW_PASSED,
    REVIEW_PLACE,
    REVIEW_RECORD, // what a verdict is stored with, so that a sheet can be read back whatever has changed
                   // since
    REVIEW_COLUMNS
} ReviewColumn;

typedef struct ReviewRow {
    const char *cells[REVIEW_COLUMNS];
    bool group;
} ReviewRow;

const char *review_header(ReviewColumn column);
GArray *review_rows(const Page *page, const json_t *document); // the page's arena owns them
// A group's survivors that the document has, its example first. The arena owns the list.
GPtrArray *review_members(Arena *arena, const json_t *document, const json_t *group);
// What the verdict file keeps of a group or a survivor. The caller owns it.
json_t *review_record(const json_t *document, const json_t *item);

Render sheet_csv;
Render sheet_xlsx; // leaves nothing in `out` if it fails
