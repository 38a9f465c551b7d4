// Writes Markdown, as GitHub and GitLab read it. Whatever is handed in is text, and never markup.
#pragma once

#include "reports/text/page.h"

// A merge request has little room, so a list or a table stops here, and says what it leaves out.
enum { MARKDOWN_ROWS = 20 };

void markdown_heading(const Page *page, unsigned level, const char *text);
void markdown_paragraph(const Page *page, const char *text);
void markdown_item(const Page *page, const char *text);
// The titles are the program's own, as "Rule|>Count", where > aligns a column to the right.
void markdown_table(const Page *page, const char *titles);
void markdown_row(const Page *page, const char *const *cells); // ends with NULL
void markdown_left_out(const Page *page, uint64_t all, uint64_t shown);
